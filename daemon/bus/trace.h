/* Every bus cycle, as text in a file. */
#ifndef TRIPLANE_BUS_TRACE_H
#define TRIPLANE_BUS_TRACE_H

#include <stdint.h>
#include <stdio.h>

#include "common/error.h"
#include "common/log.h"

/* All zeros is a trace that records nothing. */
struct trace {
	FILE *file;
	struct log *log;
	/* The line that is being written: its letter, and how many bytes it has. */
	char letter;
	unsigned int length;
};

int trace_open(struct trace *trace, const char *path, struct log *log, struct error *error);
void trace_finish(struct trace *trace);

/* `letter` is C, D, R or S. */
void trace_cycle(struct trace *trace, char letter, uint8_t byte);

/* A line of its own: `word`, then `text` with its control characters escaped. */
void trace_line(struct trace *trace, const char *word, const char *text);

/* A trace that cannot be written is logged and ended; the panel matters more. */
void trace_flush(struct trace *trace);

#endif
