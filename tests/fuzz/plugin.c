/* An input is what a monitoring plug-in prints. */
#include <assert.h>
#include <string.h>
#include <unistr.h>

#include "clients/collect/plugin.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take(const struct source *source, struct document *document)
{
	struct latest latest = { 0 };
	struct error error = { 0 };

	if (plugin_take(&latest, source, document, 1, &error) < 0)
		assert(error.text[0] && !latest.value[0]);
	assert(!u8_check((const uint8_t *)latest.value, strlen(latest.value)));
	assert(!strchr(latest.value, '\033'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct document document;
	struct error error;

	if (document_init(&document, data, size, &error) == 0) {
		take(&(struct source){ 0 }, &document);
		take(&(struct source){ .pick = { .kind = PICK_FIELD, .text = "b" }, .rate = true },
		     &document);
	}
	document_finish(&document);
	return 0;
}
