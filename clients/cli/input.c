#include "clients/cli/input.h"

#include <string.h>
#include <unistd.h>
#include <uniwidth.h>

#include "common/text/printable.h"

#define MAX_INPUT_BYTES (16 * 1024 * 1024)
/* More than fits on any panel in the smallest font. */
#define MAX_SHOWN_BYTES (1024 * 1024)
#define MAX_LINE_BYTES (1024 * 1024)
#define TAB_COLUMNS 8

struct decoder *input_create_decoder(const struct options *options, struct error *error)
{
	struct decode_options decoding = {
		.encoding = options->text[OPTION_ENCODING],
		.max_line_size = MAX_LINE_BYTES,
	};

	return decoder_create(&decoding, error);
}

int input_count_bad_lines(size_t count, struct error *error)
{
	if (count == 0)
		return 0;
	return error_set(error, "%zu %s of standard input could not be shown", count,
			 count == 1 ? "line" : "lines");
}

int input_join(const struct options *options, int first, struct buffer *out, struct error *error)
{
	for (int i = first; i < options->argument_count; i++) {
		const char *word = options->arguments[i];
		int result;

		if (i > first && !buffer_append(out, " ", 1))
			return error_set(error, "out of memory");
		result =
			decode_text(word, strlen(word), options->text[OPTION_ENCODING], out, error);
		if (result < 0) {
			options_decode_failure(result, error);
			return error_context(error, "the text");
		}
	}
	return 0;
}

static int read_input(const struct options *options, struct buffer *out, struct error *error)
{
	int result = decode_fd(STDIN_FILENO, MAX_INPUT_BYTES, options->text[OPTION_ENCODING], out,
			       error);

	if (result < 0) {
		options_decode_failure(result, error);
		return error_context(error, "standard input");
	}
	/* As in the shell's $(...). */
	while (out->size > 0 && out->data[out->size - 1] == '\n')
		out->data[--out->size] = '\0';
	return 0;
}

int input_read_text(struct content *content, const struct session *session,
		    const struct options *options, struct error *error)
{
	bool from_input = options->argument_count == 0 ||
			  (options->argument_count == 1 && strcmp(options->arguments[0], "-") == 0);

	if (from_input && session->batch)
		return usage_error(error, "in a batch, '%s' cannot read standard input",
				   options->command);
	if (options->argument_count == 0 && isatty(STDIN_FILENO))
		return usage_error(error, "give the text, or - to type it");
	if ((from_input ? read_input(options, &content->text, error)
			: input_join(options, 0, &content->text, error)) < 0)
		return -1;
	content->widget.text = (const char *)content->text.data;
	return 0;
}

/* Appends the text with spaces for each tab, `line_end` between its lines, and a NUL. */
static bool expand(struct buffer *out, const char *text, const char *line_end)
{
	while (*text && out->size <= MAX_SHOWN_BYTES) {
		size_t size = strcspn(text, "\t\n");
		bool fits = buffer_append(out, text, size);

		if (text[size] == '\t') {
			int cells = u8_width((const uint8_t *)text, size, "UTF-8");

			fits &= buffer_append(out, "        ", TAB_COLUMNS - cells % TAB_COLUMNS);
		} else if (text[size] == '\n' && text[size + 1]) {
			fits &= buffer_append(out, line_end, strlen(line_end));
		}
		if (!fits)
			return false;
		text += size + (text[size] != '\0');
	}
	return buffer_append(out, "", 1);
}

int input_clean_text(struct content *content, struct error *error)
{
	struct buffer raw = content->text, *text = &content->text;
	bool expanded;

	*text = (struct buffer){ 0 };
	printable_strip((char *)raw.data);
	expanded = expand(text, (const char *)raw.data, content->widget.marquee ? "   " : "\n");
	buffer_finish(&raw);
	if (!expanded)
		return error_set(error, "out of memory");
	content_shorten((char *)text->data, MAX_SHOWN_BYTES, CONTENT_ELLIPSIS);
	content->widget.text = (const char *)text->data;
	return 0;
}
