#include "clients/mqtt/filter.h"

#include <string.h>

bool filter_covers(const char *filter, const char *other)
{
	if (other[0] == '$' && filter[0] != '$')
		return false;
	while (*filter != '#') {
		size_t size = strcspn(filter, "/"), other_size = strcspn(other, "/");

		if (*other == '#' ||
		    (*filter != '+' && (size != other_size || strncmp(filter, other, size) != 0)))
			return false;
		filter += size;
		other += other_size;
		if (!*filter || !*other)
			return *filter == *other || strcmp(filter, "/#") == 0;
		filter++;
		other++;
	}
	return true;
}

bool filter_is_valid(const char *filter)
{
	for (const char *at = filter; (at = strpbrk(at, "+#")); at++)
		if ((at > filter && at[-1] != '/') || (at[1] && (at[1] != '/' || *at == '#')))
			return false;
	return filter[0] != '\0';
}
