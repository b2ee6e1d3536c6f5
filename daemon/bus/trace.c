/* Every bus cycle, as text in a file. */
#include "daemon/bus/trace.h"

#include <errno.h>
#include <string.h>

#include "common/text/printable.h"

#define BYTES_A_LINE 32

int trace_open(struct trace *trace, const char *path, struct log *log, struct error *error)
{
	*trace = (struct trace){ .file = fopen(path, "we"), .log = log };
	if (!trace->file)
		return error_set(error, "cannot write the trace to %s: %s; choose another file",
				 path, strerror(errno));
	return 0;
}

void trace_finish(struct trace *trace)
{
	trace_flush(trace);
	if (trace->file)
		fclose(trace->file);
	trace->file = NULL;
}

static void end_line(struct trace *trace)
{
	if (trace->length)
		fputc('\n', trace->file);
	trace->length = 0;
}

void trace_cycle(struct trace *trace, char letter, uint8_t byte)
{
	static const char digits[] = "0123456789ABCDEF";
	const char text[] = { ' ', digits[byte >> 4], digits[byte & 15] };

	if (!trace->file)
		return;
	if (letter != trace->letter || letter == 'C' || trace->length == BYTES_A_LINE)
		end_line(trace);
	if (!trace->length++)
		fputc(letter, trace->file);
	trace->letter = letter;
	fwrite(text, 1, sizeof(text), trace->file);
}

void trace_line(struct trace *trace, const char *word, const char *text)
{
	char escaped[256];

	if (!trace->file)
		return;
	end_line(trace);
	fprintf(trace->file, "%s%s\n", word, printable_copy(escaped, sizeof(escaped), text));
}

void trace_flush(struct trace *trace)
{
	if (!trace->file)
		return;
	end_line(trace);
	if (fflush(trace->file) == 0 && !ferror(trace->file))
		return;
	log_error(trace->log, "cannot write the trace: %s; going on without it", strerror(errno));
	fclose(trace->file);
	trace->file = NULL;
}
