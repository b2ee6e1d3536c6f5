/* An input is the end of a topic, a newline, and a payload. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "clients/actions/message.h"
#include "common/text/printable.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What apply() relies on, in an action that was accepted. */
static void check(const struct action *action)
{
	const struct options *options = &action->options;
	const char *name = options_name(options), *screen = options->text[OPTION_SCREEN];
	struct box box = geometry_place(&options->geometry, (struct box){ 0, 0, 320, 240 }, 10, 10);

	assert(*name && strlen(name) <= ACTION_MAX_NAME && printable_check(name, strlen(name)));
	assert(screen ? strlen(screen) <= TRIPLANE_MAX_NAME : !options_has(options, OPTION_DWELL));
	assert(box.width > 0 && box.height > 0);
	assert(action->kind > ACTION_NOTIFY || action->empty || action->subject);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const uint8_t *end = memchr(data, '\n', size);
	char *path = end ? strndup((const char *)data, end - data) : NULL;
	struct error error = { 0 };
	struct action action;

	if (!path)
		return 0;
	if (action_parse(&action, path, end + 1, data + size - end - 1, NULL, 0, &error) == 0)
		check(&action);
	else
		assert(error.text[0] && error.code);
	action_finish(&action);
	free(path);
	return 0;
}
