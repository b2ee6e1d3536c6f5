/* Messages on standard error: one line each, rate-limited, with priorities for the journal. */
#ifndef TRIPLANE_COMMON_LOG_H
#define TRIPLANE_COMMON_LOG_H

#include "common/macros.h"

/* The values are syslog's. */
enum log_level {
	LOG_LEVEL_ERROR = 3,
	LOG_LEVEL_WARNING = 4,
	LOG_LEVEL_INFO = 6,
	LOG_LEVEL_DEBUG = 7,
};

struct log;

/* Starts at LOG_LEVEL_INFO. `program` must outlive the log. NULL when out of memory. */
struct log *log_create(const char *program);
void log_destroy(struct log *log);
void log_set_level(struct log *log, enum log_level level);

/* For any thread. Control characters are escaped. A NULL log is silent. */
void log_write(struct log *log, enum log_level level, const char *format, ...) PRINTF(3, 4);

#define log_error(log, ...) log_write(log, LOG_LEVEL_ERROR, __VA_ARGS__)
#define log_warning(log, ...) log_write(log, LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_info(log, ...) log_write(log, LOG_LEVEL_INFO, __VA_ARGS__)
#define log_debug(log, ...) log_write(log, LOG_LEVEL_DEBUG, __VA_ARGS__)

#endif
