/* Where the SED1335's scan has got to when the host touches memory. */
#include "daemon/sim/sed1335/sed1335.h"

enum {
	CLOCKS_PER_ADDRESS = 9,
	/* Of a line's gap, in addresses: how much is not safe, and how much of that comes first. */
	UNSAFE_ADDRESSES = 7,
	UNSAFE_AT_START = 5,
};

static uint64_t clocks_to_ps(const struct sim *sim, int clocks)
{
	return MAX(clocks, 0) * UINT64_C(1000000000000) / sim->config.crystal_hz;
}

void sim_sed1335_time_lines(struct sim *sim)
{
	struct sim_sed1335 *chip = sed1335_of(sim);
	int line = CLOCKS_PER_ADDRESS * (chip->registers.tcr + 1) + 1;
	int gap = CLOCKS_PER_ADDRESS * (chip->registers.tcr - chip->registers.cr);

	chip->line_ps = clocks_to_ps(sim, line);
	chip->gap_begins_ps = clocks_to_ps(sim, line - gap);
	chip->safe_begins_ps = clocks_to_ps(sim, line - gap + CLOCKS_PER_ADDRESS * UNSAFE_AT_START);
	chip->safe_ends_ps =
		clocks_to_ps(sim, line - CLOCKS_PER_ADDRESS * (UNSAFE_ADDRESSES - UNSAFE_AT_START));
}

static uint64_t time_in_line_ps(const struct sim *sim)
{
	return (sim->now_ns - sed1335_of(sim)->scan_origin_ns) * 1000 % sed1335_of(sim)->line_ps;
}

bool sim_sed1335_in_gap(const struct sim *sim)
{
	return time_in_line_ps(sim) >= sed1335_of(sim)->gap_begins_ps;
}

bool sim_sed1335_in_safe_gap(const struct sim *sim)
{
	uint64_t time_ps = time_in_line_ps(sim);

	return time_ps >= sed1335_of(sim)->safe_begins_ps &&
	       time_ps <= sed1335_of(sim)->safe_ends_ps;
}

void sim_sed1335_note_flip(struct sim *sim)
{
	struct sim_sed1335_flip *flip = &sed1335_of(sim)->flip;

	flip->settled_ns = sim->now_ns + sim_frame_ns(sim);
	flip->after_known = false;
	sim_sed1335_find_spans(sim, flip->before);
}

static bool spans_hold(const struct sim_span spans[SED_BLOCKS], uint16_t address)
{
	for (int block = 0; block < SED_BLOCKS; block++)
		if (address - spans[block].start < spans[block].size)
			return true;
	return false;
}

bool sim_sed1335_flipped_out(struct sim *sim, uint16_t address)
{
	struct sim_sed1335_flip *flip = &sed1335_of(sim)->flip;

	if (!flip->after_known)
		sim_sed1335_find_spans(sim, flip->after);
	flip->after_known = true;
	return spans_hold(flip->before, address) && !spans_hold(flip->after, address);
}
