/* Whatever a program prints, its rows are valid UTF-8 with no control character, and fit. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>

#include "clients/terminal/terminal.h"
#include "common/text/decode.h"
#include "common/text/printable.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_plain(const char *text, const char *allowed)
{
	if (u8_check((const uint8_t *)text, strlen(text)))
		abort();
	for (; *text; text++)
		if (((uint8_t)*text < ' ' || *text == 0x7f) && !strchr(allowed, *text))
			abort();
}

static void check_rows(const struct terminal *terminal, int columns)
{
	struct buffer text = { 0 };

	for (int row = 0; row < terminal_used_rows(terminal); row++) {
		int width = 0;

		for (int column = 0; column < columns; column++)
			width += terminal_cell(terminal, column, row).width;
		if (width != columns || terminal_row_length(terminal, row) > columns)
			abort();
		if (terminal_text(terminal, row, 0, columns, &text))
			check_plain((const char *)text.data, "");
	}
	buffer_finish(&text);
}

static void take(struct terminal *terminal, const char *text)
{
	char *copy = text ? strdup(text) : NULL;

	if (!copy)
		return;
	terminal_write(terminal, text);
	printable_strip(copy);
	check_plain(copy, "\t\n");
	free(copy);
}

/* The first byte chooses the size and the kind of terminal, and the second the size of the pieces.
 */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct terminal *terminal;
	struct decoder *decoder;
	struct error error;
	int columns, fd;

	if (size < 2)
		return 0;
	columns = 2 + data[0] % 16;
	fd = data[0] & 0x80 ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
	terminal = terminal_create(columns, 1 + data[0] / 16 % 8, fd, &error);
	decoder = decoder_create(&(struct decode_options){ 0 }, &error);
	if (!terminal || !decoder)
		abort();
	for (size_t at = 2, piece = 1; piece; at += piece) {
		piece = MIN(size - at, data[1] + 1U);
		decoder_feed(decoder, data + at, piece, &error);
		take(terminal, decoder_take_all(decoder, &error));
	}
	check_rows(terminal, columns);
	decoder_destroy(decoder);
	terminal_destroy(terminal);
	if (fd >= 0)
		close(fd);
	return 0;
}
