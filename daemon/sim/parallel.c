/* Turns the edges of a parallel bus into read and write cycles, and checks their timing. */
#include "daemon/sim/module.h"

void sim_parallel_init(struct sim *sim)
{
	sim->parallel = (struct sim_parallel){
		.address_lines = SIM_A0 | SIM_CS | (sim->config.interface == SIM_8080 ? 0 : SIM_WR),
		.data_lines = sim->config.interface == SIM_4BIT ? 0xf0 : 0xff,
		.began_ns = LONG_AGO_NS,
		.ended_ns = LONG_AGO_NS,
		.written_ns = LONG_AGO_NS,
		.read_ns = LONG_AGO_NS,
	};
}

static enum sim_cycle decode_cycle(const struct sim *sim)
{
	bool rd = sim->levels & SIM_RD, wr = sim->levels & SIM_WR;

	if (sim->levels & SIM_CS)
		return SIM_CYCLE_NONE;
	if (sim->config.interface == SIM_8080)
		return !rd ? SIM_CYCLE_READ : !wr ? SIM_CYCLE_WRITE : SIM_CYCLE_NONE;
	return !rd ? SIM_CYCLE_NONE : wr ? SIM_CYCLE_READ : SIM_CYCLE_WRITE;
}

static bool towards_panel(const struct sim *sim)
{
	return sim->config.unwired & SIM_DIR ? sim->host_drives : sim->levels & SIM_DIR;
}

static void check_contention(struct sim *sim)
{
	struct sim_parallel *bus = &sim->parallel;
	bool panel_drives =
		bus->cycle == SIM_CYCLE_READ || sim->now_ns - bus->read_ns < sim->timing.release_ns;
	bool contending = towards_panel(sim) ? panel_drives : sim->host_drives;

	if (contending && !bus->contending)
		sim_report(sim, SIM_VIOLATION_CONTENTION, "%s both drove the data lines",
			   sim->config.unwired & SIM_DIR ? "the host and the panel"
			   : towards_panel(sim)		 ? "the level translator and the panel"
							 : "the host and the level translator");
	/* A clash with outputs that are already turning off ends by itself. */
	bus->contending = contending && (bus->cycle == SIM_CYCLE_READ || !towards_panel(sim));
}

static void change_data(struct sim *sim)
{
	sim_require(sim, SIM_VIOLATION_DATA_HOLD, "the data hold time", sim->parallel.written_ns,
		    sim->timing.data_hold_ns);
	sim->data_changed_ns = sim->now_ns;
}

static void change_address(struct sim *sim)
{
	if (sim->parallel.cycle != SIM_CYCLE_NONE)
		sim_report(sim, SIM_VIOLATION_ADDRESS_HOLD,
			   "A0, R/W or chip select changed before the strobe had ended");
	else
		sim_require(sim, SIM_VIOLATION_ADDRESS_HOLD, "the address hold time",
			    sim->parallel.ended_ns, sim->timing.address_hold_ns);
	sim->address_changed_ns = sim->now_ns;
}

static void write_with_fault(struct sim *sim, bool a0, uint8_t data)
{
	uint64_t busy_until_ns = sim->busy_until_ns;
	int line_count = sim->config.interface == SIM_4BIT ? 4 : 8;

	switch (sim->fault) {
	case SIM_FAULT_DATA_BIT:
		sim->config.chip->write(sim, a0, data ^ (0x80 >> sim_random(sim) % line_count));
		break;
	case SIM_FAULT_ADDRESS_BIT:
		sim->config.chip->write(sim, !a0, data);
		break;
	case SIM_FAULT_DOUBLE_STROBE:
		/* The worse case: the chip takes the echo, rather than being too busy for it. */
		sim->config.chip->write(sim, a0, data);
		sim->busy_until_ns = busy_until_ns;
		sim->config.chip->write(sim, a0, data);
		break;
	default:
		break;
	}
}

static void latch(struct sim *sim)
{
	bool a0 = sim->levels & SIM_A0;
	uint8_t data = sim->levels & SIM_DATA;

	sim_require(sim, SIM_VIOLATION_DATA_SETUP, "the data set-up time", sim->data_changed_ns,
		    sim->timing.data_setup_ns);
	sim->parallel.written_ns = sim->now_ns;
	if (!sim->host_drives || !towards_panel(sim)) {
		sim_report(sim, SIM_VIOLATION_FLOATING, "nothing drove the data lines in a write");
		data = sim_random(sim);
	}
	if (!sim_check_ready(sim))
		return;
	if (sim->fault_pending && sim_fault_due(sim))
		write_with_fault(sim, a0, data);
	else
		sim->config.chip->write(sim, a0, data);
}

static void end_cycle(struct sim *sim)
{
	struct sim_parallel *bus = &sim->parallel;

	sim_require(sim, SIM_VIOLATION_STROBE, "the strobe", bus->began_ns, sim->timing.strobe_ns);
	bus->ended_ns = sim->now_ns;
	if (bus->cycle == SIM_CYCLE_WRITE) {
		latch(sim);
		return;
	}
	bus->read_ns = sim->now_ns;
	bus->contending = bus->contending && !towards_panel(sim);
}

static void begin_cycle(struct sim *sim)
{
	struct sim_parallel *bus = &sim->parallel;

	sim_require(sim, SIM_VIOLATION_CYCLE, "the cycle time", bus->began_ns,
		    sim->timing.cycle_ns);
	sim_require(sim, SIM_VIOLATION_CYCLE, "the rest between two strobes", bus->ended_ns,
		    sim->timing.rest_ns);
	sim_require(sim, SIM_VIOLATION_ADDRESS_SETUP, "the address set-up time",
		    sim->address_changed_ns, sim->timing.address_setup_ns);
	bus->began_ns = sim->now_ns;
	if (bus->cycle != SIM_CYCLE_READ)
		return;
	check_contention(sim);
	bus->answer = sim_check_ready(sim) ? sim->config.chip->read(sim, sim->levels & SIM_A0)
					   : sim_random(sim);
}

/* Lines that change together with a strobe are taken first, which breaks their timing. */
void sim_parallel_change(struct sim *sim, uint32_t changed)
{
	struct sim_parallel *bus = &sim->parallel;
	enum sim_cycle cycle = decode_cycle(sim);

	if ((changed & bus->data_lines) && sim->host_drives)
		change_data(sim);
	if (changed & bus->address_lines)
		change_address(sim);
	if (changed & SIM_DIR)
		sim_parallel_turn(sim);
	if (!(sim->levels & (SIM_CS | SIM_RD | SIM_WR)) && (changed & (SIM_RD | SIM_WR)) &&
	    sim->config.interface == SIM_8080)
		sim_report(sim, SIM_VIOLATION_COMMAND, "/RD and /WR were low together");
	if (cycle == bus->cycle)
		return;
	if (bus->cycle != SIM_CYCLE_NONE)
		end_cycle(sim);
	bus->cycle = cycle;
	if (cycle != SIM_CYCLE_NONE)
		begin_cycle(sim);
}

void sim_parallel_turn(struct sim *sim)
{
	change_data(sim);
	check_contention(sim);
}

uint8_t sim_parallel_sample(struct sim *sim)
{
	const struct sim_parallel *bus = &sim->parallel;

	if (bus->cycle != SIM_CYCLE_READ || towards_panel(sim) || sim->host_drives) {
		sim_report(sim, SIM_VIOLATION_ACCESS,
			   "the data lines were sampled while the panel was not driving them");
		return sim_random(sim);
	}
	if (sim->now_ns - bus->began_ns < sim->timing.access_ns) {
		sim_require(sim, SIM_VIOLATION_ACCESS, "the read access time", bus->began_ns,
			    sim->timing.access_ns);
		return sim_random(sim);
	}
	return bus->answer & bus->data_lines;
}
