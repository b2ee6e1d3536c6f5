/* Small helpers that C lacks. */
#ifndef TRIPLANE_COMMON_MACROS_H
#define TRIPLANE_COMMON_MACROS_H

#include <stddef.h>
/* For MIN() and MAX(). */
#include <sys/param.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define CONTAINER_OF(pointer, type, member) \
	((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF(string, first) __attribute__((format(printf, string, first)))

#endif
