/* Sets simulated modules up for tests, and looks at their glass. */
#include "tests/sim/fixture.h"

#include <stdarg.h>
#include <string.h>

void start(struct host *host, struct sim_config config)
{
	struct error error;

	ck_assert_msg(host_init(host, &config, &error) == 0, "%s", error.text);
}

void start_sed1335(struct host *host, struct sim_config config)
{
	start(host, config);
	play(host, "RESET;" SMALL_SYSTEM_SET SMALL_SCROLL "C 5B; D 0C; C 46; D 00 00; C 42");
	fill(host, 0, 0x400);
	play(host, "C 59; D 54");
}

void start_st7920(struct host *host, struct sim_config config)
{
	config.chip = &sim_st7920_chip;
	start(host, config);
	play(host, "C 30 01 0C 34 36");
	for (int y = 0; y < 64; y++) {
		host_command(host, 0x80 + y);
		host_command(host, 0x80);
		fill(host, 0, 32);
	}
}

void finish(struct host *host)
{
	expect_no_violation(host);
	host_finish(host);
}

void play(struct host *host, const char *format, ...)
{
	char text[1024];
	struct error error;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	ck_assert_msg(player_play_text(host, text, &error) >= 0, "%s", error.text);
}

void fill(struct host *host, uint8_t byte, int count)
{
	while (count-- > 0)
		host_write(host, byte);
}

uint32_t pixels_at(struct host *host, int x, int y)
{
	uint32_t pixels = 0;

	host_scan(host, SIM_PHASE_LIT);
	for (int i = x; i < x + 32; i++)
		pixels = pixels << 1 | (i < host->config.width && host_pixel(host, i, y));
	return pixels;
}

int count_ink(struct host *host, enum sim_phase phase)
{
	int ink = 0;

	host_scan(host, phase);
	for (size_t i = 0; i < host->stride * host->config.height; i++)
		ink += __builtin_popcount(host->glass[i]);
	return ink;
}

void expect_violation(struct host *host, enum sim_violation kind, const char *words)
{
	const struct sim_stats *stats = sim_stats(host->sim);

	ck_assert_msg(strstr(stats->first_violation, words), "expected \"%s\", not \"%s\"", words,
		      stats->first_violation);
	ck_assert_msg(stats->violations_of[kind] == stats->violations, "beside \"%s\": \"%s\"",
		      stats->first_violation, stats->last_violation);
	sim_clear_stats(host->sim);
}

void expect_no_violation(const struct host *host)
{
	const struct sim_stats *stats = sim_stats(host->sim);

	ck_assert_msg(stats->violations == 0, "%s", stats->first_violation);
}
