/* An input is a sources file, a form feed, and a document for each of its sections. */
#include <assert.h>
#include <string.h>
#include <unistr.h>

#include "clients/sources/latest.h"
#include "clients/sources/sources.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take_twice(const struct source *source, struct document *document)
{
	struct latest latest = { 0 };
	struct error error;

	assert(*source->name && *source->text && source_same_value(source, source));
	for (uint64_t now_ms = 1; now_ms <= 2 && source_wants(source, document); now_ms++)
		if (latest_take(&latest, source, document, now_ms, &error) < 0)
			assert(!latest.value[0]);
	assert(!u8_check((const uint8_t *)latest.value, strlen(latest.value)));
	assert(!strchr(latest.value, '\033'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const uint8_t *mark = memchr(data, '\f', size);
	size_t file_size = mark ? (size_t)(mark - data) : size, start = file_size + (mark != NULL);
	struct error error = { 0 };
	struct document document;
	struct sources sources;

	if (sources_parse(&sources, data, file_size, &error) < 0) {
		assert(error.text[0]);
		return 0;
	}
	if (document_init(&document, data + start, size - start, &error) == 0)
		for (size_t i = 0; i < sources.count; i++)
			take_twice(&sources.items[i], &document);
	document_finish(&document);
	sources_finish(&sources);
	return 0;
}
