#include "common/text/similar.h"

#include <string.h>
#include <unicase.h>

#include "common/macros.h"

bool similar_but_for_case(const char *a, const char *b)
{
	int order = 1;

	u8_casecmp((const uint8_t *)a, strlen(a), (const uint8_t *)b, strlen(b), NULL, UNINORM_NFD,
		   &order);
	return order == 0;
}

size_t similar_distance(const char *a, const char *b)
{
	size_t row[256], length = strnlen(b, ARRAY_SIZE(row) - 1);

	for (size_t j = 0; j <= length; j++)
		row[j] = j;
	for (; *a; a++) {
		size_t diagonal = row[0]++;

		for (size_t j = 1; j <= length; j++) {
			size_t changed = diagonal + (*a != b[j - 1]);

			diagonal = row[j];
			row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
		}
	}
	return row[length];
}
