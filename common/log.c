#include "common/log.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/text/printable.h"

enum {
	WINDOW_MS = 10000,
	LINES_PER_WINDOW = 30
};

struct allowance {
	uint64_t since_ms;
	unsigned int written, dropped;
};

struct log {
	const char *program;
	bool journal;
	pthread_mutex_t lock;
	enum log_level level;
	/* One for each level, so that a flood of warnings cannot hide an error. */
	struct allowance allowances[LOG_LEVEL_DEBUG + 1];
};

/* systemd names the stream that it gave us, and a child may have been handed another. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char *end;

	return stream && fstat(STDERR_FILENO, &status) == 0 &&
	       strtoull(stream, &end, 10) == status.st_dev && *end == ':' &&
	       strtoull(end + 1, NULL, 10) == status.st_ino;
}

struct log *log_create(const char *program)
{
	struct log *log = calloc(1, sizeof(*log));

	if (!log)
		return NULL;
	log->program = program;
	log->journal = stderr_is_journal();
	log->level = LOG_LEVEL_INFO;
	pthread_mutex_init(&log->lock, NULL);
	return log;
}

static void put_line(const struct log *log, enum log_level level, const char *text)
{
	char line[1024];

	printable_copy(line, sizeof(line), text);
	if (log->journal)
		fprintf(stderr, "<%d>%s\n", level, line);
	else
		fprintf(stderr, "%s: %s\n", log->program, line);
}

static void report_dropped(const struct log *log, const struct allowance *allowance)
{
	char text[64];

	if (!allowance->dropped)
		return;
	snprintf(text, sizeof(text), "%u messages were not logged", allowance->dropped);
	put_line(log, LOG_LEVEL_WARNING, text);
}

void log_destroy(struct log *log)
{
	if (!log)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(log->allowances); i++)
		report_dropped(log, &log->allowances[i]);
	pthread_mutex_destroy(&log->lock);
	free(log);
}

void log_set_level(struct log *log, enum log_level level)
{
	pthread_mutex_lock(&log->lock);
	log->level = level;
	pthread_mutex_unlock(&log->lock);
}

static bool take_allowance(const struct log *log, struct allowance *allowance)
{
	uint64_t now_ms = clock_now_ms();

	if (now_ms - allowance->since_ms >= WINDOW_MS) {
		report_dropped(log, allowance);
		*allowance = (struct allowance){ .since_ms = now_ms };
	}
	if (allowance->written == LINES_PER_WINDOW) {
		allowance->dropped++;
		return false;
	}
	allowance->written++;
	return true;
}

void log_write(struct log *log, enum log_level level, const char *format, ...)
{
	if (!log)
		return;
	pthread_mutex_lock(&log->lock);
	if (level <= log->level && take_allowance(log, &log->allowances[level])) {
		char text[1024];
		va_list args;

		va_start(args, format);
		vsnprintf(text, sizeof(text), format, args);
		va_end(args);
		put_line(log, level, text);
	}
	pthread_mutex_unlock(&log->lock);
}
