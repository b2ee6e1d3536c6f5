#include "common/shared_object.h"

#include <dlfcn.h>
#include <string.h>

int shared_object_load(const char *file, const char *package, const char *names, void *functions,
		       struct error *error)
{
	void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
	char *next = functions;

	if (!library)
		return error_set(error, "%s; install the package %s", dlerror(), package);
	for (; *names; names += strlen(names) + 1) {
		void *function = dlsym(library, names);

		if (!function)
			break;
		memcpy(next, &function, sizeof(function));
		next += sizeof(function);
	}
	dlclose(library);
	if (*names)
		return error_set(error, "%s has no function %s; install a newer %s", file, names,
				 package);
	return 0;
}
