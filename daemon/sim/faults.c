/* Seeded noise, and the faults that a test can inject. */
#include <string.h>

#include "daemon/sim/module.h"

uint32_t sim_random(struct sim *sim)
{
	/* SplitMix64, for which any seed will do. */
	uint64_t mixed = sim->random_state += UINT64_C(0x9e3779b97f4a7c15);

	mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
	mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
	return mixed >> 32;
}

void sim_random_fill(struct sim *sim, void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i += sizeof(uint32_t)) {
		uint32_t noise = sim_random(sim);

		memcpy((uint8_t *)bytes + i, &noise, MIN(sizeof(noise), size - i));
	}
}

bool sim_fault_due(struct sim *sim)
{
	if (sim->fault_after > 0) {
		sim->fault_after--;
		return false;
	}
	sim->fault_pending = false;
	return true;
}

void sim_inject(struct sim *sim, enum sim_fault fault, uint32_t after)
{
	switch (fault) {
	case SIM_FAULT_MEMORY_BIT:
		sim->config.chip->flip_shown_bit(sim);
		break;
	case SIM_FAULT_BROWN_OUT:
		sim->config.chip->scramble_memory(sim);
		sim->config.chip->reset(sim);
		sim_watch_dc(sim);
		break;
	case SIM_FAULT_LEFT_OVER:
		sim->config.chip->scramble_memory(sim);
		sim->config.chip->scramble_registers(sim);
		break;
	default:
		sim->fault_pending = true;
		sim->fault = fault;
		sim->fault_after = after;
	}
}

bool sim_fault_pending(const struct sim *sim)
{
	return sim->fault_pending;
}
