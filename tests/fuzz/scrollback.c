/* Whatever a log holds, its rows are valid UTF-8 with no control character, and fit their width. */
#include <stdlib.h>
#include <string.h>
#include <unistr.h>
#include <uniwidth.h>

#include "clients/cli/scrollback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_row(const uint8_t *row, int columns)
{
	if (u8_check(row, u8_strlen(row)) || u8_strwidth(row, "UTF-8") > columns)
		abort();
	for (; *row; row++)
		if (*row < ' ' || *row == 0x7f)
			abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct scrollback *scrollback;
	int columns;

	if (size < 1)
		return 0;
	columns = 2 + data[0] % 16;
	scrollback = scrollback_create(columns, 1 + data[0] / 16 % 8, data[0] / 128);
	if (!scrollback)
		return 0;
	scrollback_write(scrollback, (const char *)data + 1, size - 1);
	for (int i = 0; i < scrollback_count(scrollback); i++)
		check_row((const uint8_t *)scrollback_row(scrollback, i), columns);
	scrollback_destroy(scrollback);
	return 0;
}
