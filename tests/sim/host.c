/* Moves the pins of a simulated module, with no slack in any timing. */
#include "tests/sim/host.h"

#include <stdlib.h>

static struct host_timing least_timing(const struct sim_config *config)
{
	struct host_timing timing = { .reset_ns = 10000,
				      .execution_ns = 83000,
				      .clear_ns = 1840000,
				      .first_function_ns = 100001,
				      .first_clear_ns = 10000001 };
	uint32_t crystal_hz = config->crystal_hz ? config->crystal_hz : 10000000;

	if (config->chip == &sim_sed1335_chip)
		return (struct host_timing){
			.strobe_ns = 220,
			.cycle_ns = 250 + DIV_ROUND_UP(UINT64_C(4000000000), crystal_hz),
			.address_setup_ns = 30,
			.address_hold_ns = 10,
			.data_setup_ns = 120,
			.data_hold_ns = 10,
			.access_ns = 130,
			.release_ns = 50,
			.reset_ns = 1000000,
			.after_reset_ns = 3000000,
		};

	bool serial = config->interface == SIM_SERIAL;

	timing.strobe_ns = serial ? 200 : 140;
	timing.cycle_ns = serial ? 400 : 1200;
	timing.address_setup_ns = serial ? 60 : 10;
	timing.address_hold_ns = serial ? 60 : 20;
	timing.data_setup_ns = 40;
	timing.data_hold_ns = serial ? 40 : 20;
	timing.access_ns = 100;
	timing.release_ns = 20;
	return timing;
}

static void set_line(struct host *host, uint32_t line, bool high)
{
	sim_set(host->sim, line, high ? line : 0);
}

/* Waits until `lead_ns` before a time, unless that has passed. */
static void wait_until(struct host *host, uint64_t time_ns, uint64_t lead_ns)
{
	uint64_t earliest_ns = sim_now_ns(host->sim) + lead_ns;

	if (time_ns > earliest_ns)
		sim_wait(host->sim, time_ns - earliest_ns);
}

static void enter_4bit_mode(struct host *host)
{
	if (host->config.interface != SIM_4BIT)
		return;
	/* With D0 to D3 grounded, this changes nothing but DL. */
	sim_stick_lines(host->sim, 0x0f, 0);
	host_strobe(host, false, 0x20);
	sim_wait(host->sim, host->timing.first_function_ns);
}

int host_init(struct host *host, const struct sim_config *config, struct error *error)
{
	*host = (struct host){
		.sim = sim_create(config, error),
		.config = *config,
		.timing = least_timing(config),
		.stride = DIV_ROUND_UP(config->width, 8),
	};
	if (!host->sim)
		return -1;
	host->glass = calloc(config->height, host->stride);
	if (!host->glass) {
		sim_destroy(host->sim);
		return error_set(error, "out of memory");
	}
	set_line(host, SIM_POWER, true);
	set_line(host, SIM_CS, config->interface == SIM_SERIAL);
	sim_wait(host->sim, 40000001);
	enter_4bit_mode(host);
	return 0;
}

void host_finish(struct host *host)
{
	sim_destroy(host->sim);
	free(host->glass);
}

void host_reset(struct host *host)
{
	set_line(host, SIM_RESET, false);
	sim_wait(host->sim, host->timing.reset_ns);
	set_line(host, SIM_RESET, true);
	sim_wait(host->sim, host->timing.after_reset_ns);
	host->sync = 0;
	host->started = host->cleared = false;
	enter_4bit_mode(host);
}

static void set_strobe(struct host *host, bool read, bool active)
{
	if (host->config.interface == SIM_8080)
		set_line(host, read ? SIM_RD : SIM_WR, !active);
	else
		set_line(host, SIM_RD, active);
}

static void begin_strobe(struct host *host, bool a0, bool read)
{
	wait_until(host, host->next_cycle_ns, host->timing.address_setup_ns);
	set_line(host, SIM_A0, a0);
	if (host->config.interface != SIM_8080)
		set_line(host, SIM_WR, read);
	sim_wait(host->sim, host->timing.address_setup_ns);
	set_strobe(host, read, true);
	host->next_cycle_ns = sim_now_ns(host->sim) + host->timing.cycle_ns;
}

/* Spoils the lines as soon as their hold times are over, so that those are put to the test. */
static void end_write(struct host *host)
{
	uint64_t end_ns = sim_now_ns(host->sim);
	uint32_t holds_ns[] = { host->timing.data_hold_ns, host->timing.address_hold_ns };
	uint32_t lines[] = { SIM_DATA, SIM_A0 };
	bool shorter = holds_ns[1] < holds_ns[0];

	set_strobe(host, false, false);
	for (int i = 0; i < 2; i++) {
		wait_until(host, end_ns + holds_ns[i ^ shorter], 0);
		sim_set(host->sim, lines[i ^ shorter], ~sim_levels(host->sim));
	}
}

void host_strobe(struct host *host, bool a0, uint8_t data)
{
	begin_strobe(host, a0, false);
	sim_set(host->sim, SIM_DATA, ~data);
	sim_wait(host->sim, host->timing.strobe_ns - host->timing.data_setup_ns);
	sim_set(host->sim, SIM_DATA, data);
	sim_wait(host->sim, host->timing.data_setup_ns);
	end_write(host);
}

static uint8_t read_strobe(struct host *host, bool a0)
{
	sim_drive_data(host->sim, false);
	set_line(host, SIM_DIR, false);
	begin_strobe(host, a0, true);
	sim_wait(host->sim, host->timing.access_ns);

	uint8_t data = sim_read(host->sim);

	sim_wait(host->sim, host->timing.strobe_ns - host->timing.access_ns);
	set_strobe(host, true, false);
	sim_wait(host->sim, host->timing.release_ns);
	set_line(host, SIM_DIR, true);
	sim_drive_data(host->sim, true);
	return data;
}

void host_shift(struct host *host, uint8_t bits, int count)
{
	const struct host_timing *timing = &host->timing;

	for (int i = 0; i < count; i++) {
		bool bit = bits & 0x80 >> i;

		wait_until(host, host->next_cycle_ns, timing->data_setup_ns);
		set_line(host, SIM_WR, bit);
		sim_wait(host->sim, timing->data_setup_ns);
		set_line(host, SIM_RD, true);
		host->next_cycle_ns = sim_now_ns(host->sim) + timing->cycle_ns;
		sim_wait(host->sim, timing->data_hold_ns);
		set_line(host, SIM_WR, !bit);
		sim_wait(host->sim, timing->strobe_ns - timing->data_hold_ns);
		set_line(host, SIM_RD, false);
	}
}

static void write_serial(struct host *host, bool rs, uint8_t byte)
{
	uint8_t sync = rs ? 0xfa : 0xf8;

	if (sync != host->sync)
		host_shift(host, sync, 8);
	host->sync = sync;
	host_shift(host, byte & 0xf0, 8);
	host_shift(host, byte << 4, 7);
	wait_until(host, host->idle_ns, host->timing.data_setup_ns);
	host_shift(host, 0, 1);
}

/* When the chip took the last bit of a write. */
static uint64_t latched_ns(const struct host *host)
{
	return host->next_cycle_ns - host->timing.cycle_ns +
	       (host->config.interface == SIM_SERIAL ? 0 : host->timing.strobe_ns);
}

static uint32_t duration_of(struct host *host, bool rs, uint8_t byte)
{
	const struct host_timing *timing = &host->timing;
	bool was_cleared = host->cleared;

	if (rs)
		return timing->execution_ns;
	host->started = host->started || (byte & 0xe0) != 0x20;
	if (!host->started)
		return timing->first_function_ns;
	if (byte != 0x01)
		return timing->execution_ns;
	host->cleared = true;
	return was_cleared ? timing->clear_ns : timing->first_clear_ns;
}

static void write_st7920(struct host *host, bool rs, uint8_t byte)
{
	const struct host_timing *timing = &host->timing;

	if (host->config.interface == SIM_SERIAL) {
		write_serial(host, rs, byte);
	} else {
		wait_until(host, host->idle_ns, timing->address_setup_ns + timing->strobe_ns);
		host_strobe(host, rs, byte);
		if (host->config.interface == SIM_4BIT)
			host_strobe(host, rs, byte << 4);
	}
	host->idle_ns = latched_ns(host) + duration_of(host, rs, byte);
}

void host_command(struct host *host, uint8_t code)
{
	if (host->config.chip == &sim_st7920_chip)
		write_st7920(host, false, code);
	else
		host_strobe(host, true, code);
}

void host_write(struct host *host, uint8_t data)
{
	if (host->config.chip == &sim_st7920_chip)
		write_st7920(host, true, data);
	else
		host_strobe(host, false, data);
}

static uint8_t read_byte(struct host *host, bool a0)
{
	uint8_t data = read_strobe(host, a0);

	return host->config.interface == SIM_4BIT ? data | read_strobe(host, a0) >> 4 : data;
}

uint8_t host_read(struct host *host)
{
	wait_until(host, host->idle_ns, 0);

	uint8_t data = read_byte(host, true);

	host->idle_ns = sim_now_ns(host->sim) + host->timing.execution_ns;
	return data;
}

uint8_t host_status(struct host *host)
{
	return read_byte(host, false);
}

void host_scan(struct host *host, enum sim_phase phase)
{
	sim_scan(host->sim, phase, host->glass, host->stride);
}
