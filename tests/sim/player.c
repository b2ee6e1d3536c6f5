/* Parses a bus trace and makes its cycles. */
#include "tests/sim/player.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"

#define BLANKS " \t\r\n"

static uint8_t suit_interface(const struct host *host, uint8_t code)
{
	if (host->config.chip != &sim_st7920_chip || (code & 0xe0) != 0x20)
		return code;
	return host->config.interface == SIM_4BIT ? code & ~0x10 : code | 0x10;
}

static void play_cycle(struct host *host, char kind, uint8_t byte)
{
	bool can_read = host->config.interface != SIM_SERIAL;

	if (kind == 'C')
		host_command(host, suit_interface(host, byte));
	else if (kind == 'D')
		host_write(host, byte);
	else if (kind == 'R' && can_read)
		host_read(host);
	else if (can_read)
		host_status(host);
}

static int refuse(struct error *error, const char *word, const char *expected)
{
	char shown[40];

	return error_set(error, "expected %s, not \"%s\"", expected,
			 printable_copy(shown, sizeof(shown), word));
}

/* 1 for FRAME, or else 0 or -1. */
static int play_line(struct host *host, char *line, struct error *error)
{
	char *rest;

	line[strcspn(line, "#")] = '\0';

	const char *kind = strtok_r(line, BLANKS, &rest);

	if (!kind)
		return 0;
	if (strcmp(kind, "FRAME") == 0)
		return 1;
	if (strcmp(kind, "RESET") == 0) {
		host_reset(host);
		return 0;
	}
	if (!strchr("CDRS", kind[0]) || kind[1])
		return refuse(error, kind, "C, D, R, S, RESET or FRAME");
	for (const char *word; (word = strtok_r(NULL, BLANKS, &rest));) {
		if (!isxdigit((unsigned char)word[0]) || !isxdigit((unsigned char)word[1]) ||
		    word[2])
			return refuse(error, word, "two hex digits");
		play_cycle(host, kind[0], strtoul(word, NULL, 16));
	}
	return 0;
}

int player_play_text(struct host *host, const char *text, struct error *error)
{
	int frames = 0;

	while (*text) {
		size_t size = strcspn(text, ";\n");
		char *line = strndup(text, size);
		int result =
			line ? play_line(host, line, error) : error_set(error, "out of memory");

		free(line);
		if (result < 0)
			return -1;
		frames += result;
		text += size + (text[size] != '\0');
	}
	return frames;
}

/* Some editors start a file with a byte-order mark. */
static size_t mark_size(const char *line)
{
	return strncmp(line, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

int player_play_file(struct host *host, FILE *file, int frames, struct error *error)
{
	char *line = NULL;
	size_t capacity = 0;
	int met = 0, number = 0, result = 0;
	ssize_t size;

	while (result >= 0 && (frames == 0 || met < frames) &&
	       (size = getline(&line, &capacity, file)) >= 0) {
		number++;
		if (strlen(line) != (size_t)size || strcspn(line, "\r") + 2 < (size_t)size)
			result =
				error_set(error, "a trace is ASCII text in lines that end with LF");
		else
			result = play_line(host, line + mark_size(line), error);
		met += result;
	}
	free(line);
	if (result < 0)
		return error_context(error, "line %d", number);
	return ferror(file) ? error_set(error, "cannot read: %s", strerror(errno)) : met;
}
