/* What a refresh does to e-paper, and the rules about when and how it may come. */
#include <string.h>

#include "daemon/sim/epaper/module.h"

#define FULL_NS (3000 * MS_NS)
#define PARTIAL_NS (400 * MS_NS)
#define LOWERING_NS (100 * MS_NS)
/* BUSY can rise late. */
#define BUSY_DELAY_NS (5 * MS_NS)

void sim_epaper_note_habit(struct sim *sim, enum sim_epaper_habit habit, const char *what)
{
	struct epaper *epaper = sim->state;

	epaper->stats.habits |= habit;
	if (!epaper->module->allows_habits)
		sim_report(sim,
			   habit == SIM_EPAPER_STAYS_AWAKE ? SIM_VIOLATION_WEAR
							   : SIM_VIOLATION_COMMAND,
			   "%s", what);
}

void sim_epaper_check_asleep(struct sim *sim)
{
	struct epaper *epaper = sim->state;

	if (epaper->refreshed_since_reset)
		sim_epaper_note_habit(sim, SIM_EPAPER_STAYS_AWAKE,
				      "a refresh was not followed by deep sleep");
	epaper->refreshed_since_reset = false;
}

static bool is_set_up(const struct epaper *epaper, bool full)
{
	static const uint8_t needed[] = { 0x12, 0x11, 0x44, 0x45, 0x3c, 0x18, 0x4e, 0x4f };
	const struct registers *r = &epaper->registers;
	const struct glass_kind *kind = epaper->kind;

	for (size_t i = 0; i < sizeof(needed); i++) {
		if (!r->sent[needed[i]])
			return false;
	}
	return (r->border == 0x80) != full && r->sent[0x01] == kind->needs_rows_driven &&
	       r->sent[0x21] == kind->needs_options &&
	       r->options == (full ? kind->full_options : kind->partial_options);
}

static void check_interval(struct sim *sim)
{
	struct epaper *epaper = sim->state;
	uint32_t interval_ms = epaper->module->interval_ms;
	uint64_t since_ms = sim->host_ms - epaper->refreshed_ms;
	int early = 0;

	epaper->refreshed_ms = sim->host_ms;
	if (!epaper->stats.full_refreshes || since_ms >= interval_ms)
		return;
	epaper->early_ms[epaper->early_count++ % EARLY_KEPT] = sim->host_ms;
	for (int i = 0; i < MIN(epaper->early_count, EARLY_KEPT); i++)
		early += sim->host_ms - epaper->early_ms[i] < interval_ms;
	if (early > epaper->module->early_max)
		sim_report(sim, SIM_VIOLATION_WEAR, "a refresh came after %u ms, and needs %u ms",
			   (unsigned int)since_ms, (unsigned int)interval_ms);
}

static bool memories_match(const struct epaper *epaper)
{
	for (int y = 0; y < epaper->kind->rows; y++) {
		if (memcmp(epaper->memory[MEMORY_NEW].rows[y], epaper->memory[MEMORY_OLD].rows[y],
			   DIV_ROUND_UP(epaper->kind->columns, 8)) != 0)
			return false;
	}
	return true;
}

static void check_refresh(struct sim *sim, bool full)
{
	struct epaper *epaper = sim->state;

	if (!epaper->registers.whole[MEMORY_NEW] || !epaper->registers.whole[MEMORY_OLD])
		sim_epaper_note_habit(sim, SIM_EPAPER_TRUSTS_MEMORY,
				      "a refresh came without both memories freshly written");
	else if (full && !memories_match(epaper))
		sim_report(sim, SIM_VIOLATION_COMMAND,
			   "a full refresh came with two different pictures");
	if (!is_set_up(epaper, full))
		sim_epaper_note_habit(sim, SIM_EPAPER_TRUSTS_DEFAULTS,
				      "a refresh came without all of its settings");
	check_interval(sim);
	epaper->partials_in_a_row = full ? 0 : epaper->partials_in_a_row + 1;
	if (!full && !epaper->stats.full_refreshes)
		sim_report(sim, SIM_VIOLATION_WEAR, "a partial refresh came before any full one");
	else if (epaper->partials_in_a_row > epaper->module->partials_max)
		sim_report(sim, SIM_VIOLATION_WEAR, "%d partial refreshes came in a row",
			   epaper->partials_in_a_row);
}

/* Only the pixels in which the memories differ move, whatever the glass shows. */
static void refresh_partly(struct epaper *epaper)
{
	for (int y = 0; y < MEMORY_ROWS_MAX; y++) {
		for (int x = 0; x < MEMORY_BYTES_MAX; x++) {
			uint8_t *new = &epaper->memory[MEMORY_NEW].rows[y][x];
			uint8_t *old = &epaper->memory[MEMORY_OLD].rows[y][x];
			uint8_t *glass = &epaper->glass.rows[y][x], moving = *new ^ *old;

			*glass = (*glass & ~moving) | (*new &moving);
			if (!epaper->module->does_not_swap) {
				*new ^= moving;
				*old ^= moving;
			}
		}
	}
	epaper->stats.partial_refreshes++;
}

static uint64_t refresh(struct sim *sim, bool full)
{
	struct epaper *epaper = sim->state;

	check_refresh(sim, full);
	epaper->registers.whole[MEMORY_NEW] = epaper->registers.whole[MEMORY_OLD] = false;
	epaper->refreshed_since_reset = true;
	if (!full) {
		refresh_partly(epaper);
		return PARTIAL_NS;
	}
	epaper->glass = epaper->memory[MEMORY_NEW];
	epaper->stats.full_refreshes++;
	return FULL_NS;
}

void sim_epaper_activate(struct sim *sim)
{
	struct epaper *epaper = sim->state;
	uint8_t sequence = epaper->registers.sequence;

	if (!epaper->registers.sent[0x22]) {
		sim_report(sim, SIM_VIOLATION_COMMAND, "command 20 came without 22");
		return;
	}
	epaper->registers.sent[0x22] = false;
	epaper->voltage_on = sequence == 0xfc;
	epaper->busy_from_ns = sim->now_ns + BUSY_DELAY_NS;
	sim->busy_until_ns =
		sim->now_ns + (sequence == 0x83
				       ? LOWERING_NS
				       : refresh(sim, sequence == 0xf7 || sequence == 0xd7));
}
