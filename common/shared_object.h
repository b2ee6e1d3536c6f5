/*
 * Loads a large library when it is first needed, so that it costs nothing until then.
 *
 *	#define WEBP_FUNCTIONS(F) F(WebPGetInfo) F(WebPFree)
 *	struct webp { WEBP_FUNCTIONS(SHARED_OBJECT_MEMBER) } webp;
 *
 *	shared_object_load("libwebp.so.7", "libwebp7", WEBP_FUNCTIONS(SHARED_OBJECT_NAME),
 *			   &webp, error);
 *	webp.WebPFree(pixels);
 */
#ifndef TRIPLANE_COMMON_SHARED_OBJECT_H
#define TRIPLANE_COMMON_SHARED_OBJECT_H

#include "common/error.h"

#define SHARED_OBJECT_MEMBER(name) __typeof__(name) *name;
#define SHARED_OBJECT_NAME(name) #name "\0"

/*
 * Fills `functions`, a struct with one pointer for each of `names`, in order. The library stays
 * loaded until the program ends. The error names `package`, the Debian package to install.
 */
int shared_object_load(const char *file, const char *package, const char *names, void *functions,
		       struct error *error);

#endif
