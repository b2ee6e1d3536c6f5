/*
 * Finds faults in the wiring. A bad data line garbles commands too, so what comes back need not be
 * what was written. But whatever comes back has crossed the same lines: a stuck one never changes,
 * and shorted ones never differ.
 */
#include "daemon/panel/selftest.h"

#include <string.h>

#include "daemon/panel/panel.h"

enum {
	DWELL_MS = 2000,
	SAMPLES = 32 * CONTROLLER_ECHO_MAX,
};

/* Every byte in turn, in an order in which no line follows another. */
static void collect(struct controller *controller, uint8_t *written, uint8_t *read)
{
	for (int i = 0; i < SAMPLES; i++)
		written[i] = (uint8_t)(i * 167 + i / 256 * 13);
	for (int i = 0; i < SAMPLES; i += CONTROLLER_ECHO_MAX)
		controller->ops->echo(controller, written + i, read + i, CONTROLLER_ECHO_MAX);
}

/* With four data lines, D4 to D7 carry both halves of a byte. */
static int first_line(const struct bus_config *bus)
{
	return 8 - bus->data_count;
}

static int pin_of(const struct bus_config *bus, int line)
{
	return bus->data[line - first_line(bus)];
}

static bool ever_changes(const uint8_t *read, int line)
{
	for (int i = 1; i < SAMPLES; i++) {
		if ((read[i] ^ read[0]) >> line & 1)
			return true;
	}
	return false;
}

static bool ever_differ(const uint8_t *read, int a, int b)
{
	for (int i = 0; i < SAMPLES; i++) {
		if ((read[i] >> a ^ read[i] >> b) & 1)
			return true;
	}
	return false;
}

static int name_stuck(const struct bus_config *bus, const uint8_t *read, struct error *error)
{
	for (int line = first_line(bus); line < 8; line++) {
		bool high = read[0] >> line & 1;

		if (!ever_changes(read, line))
			return error_set(
				error,
				"D%d (GPIO %d) is stuck %s: look for a break in it, or a short to %s",
				line, pin_of(bus, line), high ? "high" : "low",
				high ? "the supply" : "ground");
	}
	return 0;
}

static int name_shorted(const struct bus_config *bus, const uint8_t *read, struct error *error)
{
	for (int a = first_line(bus); a < 8; a++) {
		for (int b = a + 1; b < 8; b++) {
			if (!ever_differ(read, a, b))
				return error_set(
					error,
					"D%d (GPIO %d) and D%d (GPIO %d) are shorted together: separate them",
					a, pin_of(bus, a), b, pin_of(bus, b));
		}
	}
	return 0;
}

static int name_fault(const struct bus_config *bus, const uint8_t *read, struct error *error)
{
	int alive = 0;

	for (int line = first_line(bus); line < 8; line++)
		alive += ever_changes(read, line);
	/* Blank memory that can no longer be written tells nothing; the noise of power-on does. */
	if (2 * alive <= bus->data_count)
		return error_set(
			error,
			"the panel always gives back much the same byte: switch it off and on and test again, then check its supply, panel.interface, and the control lines against triplaned --wiring");
	if (name_stuck(bus, read, error) < 0 || name_shorted(bus, read, error) < 0)
		return -1;
	return error_set(
		error,
		"the panel does not give back what is written to it: check its supply, panel.interface, and the order of the data and control lines against triplaned --wiring");
}

int self_test_read_back(struct controller *controller, struct bus *bus, FILE *out,
			struct error *error)
{
	uint8_t written[SAMPLES], read[SAMPLES];
	int result;

	collect(controller, written, read);
	if (bus_flush(bus, error) < 0)
		return -1;
	if (memcmp(written, read, SAMPLES) != 0)
		return name_fault(bus_get_config(bus), read, error);
	fprintf(out, "Data lines: all carry both levels, in both directions.\n");

	result = controller->ops->start(controller, error);
	if (result == 0 && controller->ops->test_memory)
		result = controller->ops->test_memory(controller, error);
	if (bus_flush(bus, error) < 0 || result < 0)
		return -1;
	fprintf(out, "Memory: holds what is written to it.\n");
	return 0;
}

int panel_self_test(const struct panel_config *config, struct log *log, FILE *out,
		    struct error *error)
{
	struct bus *bus = bus_open(&config->bus, log, error);
	struct controller *controller;
	int result;

	if (!bus)
		return -1;
	controller = controller_create(config, bus, error);
	result = controller ? bus_walk_lines(bus, DWELL_MS, out, error) : -1;
	if (result == 0 && bus_can_read(bus))
		result = self_test_read_back(controller, bus, out, error);
	else if (result == 0)
		fprintf(out, "Memory: not tested, because panel.read is off.\n");
	controller_destroy(controller);
	bus_close(bus);
	return result;
}
