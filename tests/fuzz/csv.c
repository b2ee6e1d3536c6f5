/* The first line names the column, or is empty for none. A value is never longer than its table. */
#include <stdlib.h>
#include <string.h>

#include "clients/table/csv.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *table = strndup((const char *)data, size), *rest = table;
	const char *column = strsep(&rest, "\n"), *line, *values[2];
	struct error error;
	struct csv csv;

	if (column && csv_init(&csv, column[0] ? column : NULL, &error) == 0) {
		while ((line = strsep(&rest, "\n")))
			for (int i = csv_take_line(&csv, line, values, &error); i > 0; i--)
				if (strlen(values[i - 1]) > size)
					abort();
		csv_check_end(&csv, &error);
		csv_finish(&csv);
	}
	free(table);
	return 0;
}
