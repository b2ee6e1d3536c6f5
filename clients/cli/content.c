/* Reads a command's text from its arguments or standard input. */
#include "clients/cli/content.h"

#include <string.h>
#include <unistd.h>
#include <uniwidth.h>

#include "clients/widgets/rules.h"
#include "common/text/printable.h"

#define MAX_INPUT_BYTES (16 * 1024 * 1024)
/* More than fits on any panel in the smallest font. */
#define MAX_SHOWN_BYTES (1024 * 1024)
#define MAX_LINE_BYTES (1024 * 1024)
#define TAB_COLUMNS 8
#define ELLIPSIS "…"

struct decoder *content_create_decoder(const struct options *options, struct error *error)
{
	struct decode_options decoding = {
		.encoding = options->text[OPTION_ENCODING],
		.max_line_size = MAX_LINE_BYTES,
	};

	return decoder_create(&decoding, error);
}

int content_decode_failure(int result, struct error *error)
{
	struct error cause = *error;

	if (result != DECODE_INVALID)
		return -1;
	return error_set(error,
			 "%.400s; name its encoding with --encoding, such as gbk, big5 or latin-1",
			 cause.text);
}

int content_count_bad_lines(size_t count, struct error *error)
{
	if (count == 0)
		return 0;
	return error_set(error, "%zu %s of standard input could not be shown", count,
			 count == 1 ? "line" : "lines");
}

static int decode(const char *text, const struct options *options, struct buffer *out,
		  struct error *error)
{
	int result = decode_text(text, strlen(text), options->text[OPTION_ENCODING], out, error);

	return result < 0 ? content_decode_failure(result, error) : 0;
}

int content_decode_option(const struct options *options, enum option_id id, struct buffer *out,
			  const char **text, struct error *error)
{
	if (!options_has(options, id))
		return 0;
	if (decode(options->text[id], options, out, error) < 0)
		return error_context(error, "--%s", option_name(id));
	out->size = printable_strip((char *)out->data);
	*text = (const char *)out->data;
	return 0;
}

static unsigned int alignment(const struct options *options, const struct widget *widget)
{
	/* Native text has no box to be in the middle of. */
	struct widget boxed = options_has(options, OPTION_NATIVE) ? (struct widget){ 0 } : *widget;
	unsigned int horizontal = rules_align(&options->geometry);
	unsigned int vertical = rules_valign(&options->geometry, &boxed);

	if (options_has(options, OPTION_ALIGN))
		horizontal = options->number[OPTION_ALIGN];
	if (options_has(options, OPTION_VALIGN))
		vertical = options->number[OPTION_VALIGN];
	return horizontal | vertical;
}

int content_init(struct content *content, enum widget_kind kind, const struct options *options,
		 struct error *error)
{
	struct widget *widget = &content->widget;

	*content = (struct content){ 0 };
	*widget = (struct widget){
		.kind = kind,
		.font = options->text[OPTION_FONT],
		.font_size = options->number[OPTION_FONT_SIZE],
		.bold = options_has(options, OPTION_BOLD),
		.inverse = options_has(options, OPTION_INVERSE),
		.border = options_has(options, OPTION_BORDER),
		.text = "",
		.no_wrap = options_has(options, OPTION_NO_WRAP),
		.marquee = options_has(options, OPTION_MARQUEE),
		.range = options->range,
		.direction = options->number[OPTION_DIRECTION],
		.points = options->number[OPTION_POINTS],
		.style = options->number[OPTION_STYLE],
		.urgent = options_has(options, OPTION_URGENT),
	};
	widget->align = alignment(options, widget);
	if (content_decode_option(options, kind == WIDGET_NOTICE ? OPTION_TITLE : OPTION_LABEL,
				  &content->label, &widget->label, error) < 0 ||
	    content_decode_option(options, OPTION_UNIT, &content->unit, &widget->unit, error) < 0)
		return -1;
	return content_decode_option(options, OPTION_READING, &content->reading, &widget->reading,
				     error);
}

void content_finish(struct content *content)
{
	buffer_finish(&content->text);
	buffer_finish(&content->label);
	buffer_finish(&content->unit);
	buffer_finish(&content->reading);
}

int content_join(const struct options *options, int first, struct buffer *out, struct error *error)
{
	for (int i = first; i < options->argument_count; i++) {
		if (i > first && !buffer_append(out, " ", 1))
			return error_set(error, "out of memory");
		if (decode(options->arguments[i], options, out, error) < 0)
			return error_context(error, "the text");
	}
	return 0;
}

static int read_input(const struct options *options, struct buffer *out, struct error *error)
{
	int result = decode_fd(STDIN_FILENO, MAX_INPUT_BYTES, options->text[OPTION_ENCODING], out,
			       error);

	if (result < 0) {
		content_decode_failure(result, error);
		return error_context(error, "standard input");
	}
	/* As in the shell's $(...). */
	while (out->size > 0 && out->data[out->size - 1] == '\n')
		out->data[--out->size] = '\0';
	return 0;
}

int content_read_text(struct content *content, const struct session *session,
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
			: content_join(options, 0, &content->text, error)) < 0)
		return -1;
	content->widget.text = (const char *)content->text.data;
	return 0;
}

bool content_shorten(struct buffer *text, size_t most)
{
	if (text->size <= most || most < strlen(ELLIPSIS))
		return false;
	text->size = most - strlen(ELLIPSIS);
	while (text->size > 0 && (text->data[text->size] & 0xc0) == 0x80)
		text->size--;
	memcpy(text->data + text->size, ELLIPSIS, sizeof(ELLIPSIS));
	text->size += strlen(ELLIPSIS);
	return true;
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

int content_clean_text(struct content *content, struct error *error)
{
	struct buffer raw = content->text, *text = &content->text;
	bool expanded;

	*text = (struct buffer){ 0 };
	printable_strip((char *)raw.data);
	expanded = expand(text, (const char *)raw.data, content->widget.marquee ? "   " : "\n");
	buffer_finish(&raw);
	if (!expanded)
		return error_set(error, "out of memory");
	text->size--;
	content_shorten(text, MAX_SHOWN_BYTES);
	content->widget.text = (const char *)text->data;
	return 0;
}
