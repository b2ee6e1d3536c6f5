/*
 * Finds faults in the wiring. A bad data line garbles commands too, so what comes back need not be
 * what was written. But whatever comes back has crossed the same lines: a stuck one never changes,
 * and shorted ones never differ.
 */
#include "daemon/panel/selftest.h"

#include <signal.h>
#include <string.h>

#include "daemon/bus/signalling.h"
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
		controller->type->echo(controller, written + i, read + i, CONTROLLER_ECHO_MAX);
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

static int name_stuck(const struct bus_config *bus, const uint8_t *read, uint8_t unused,
		      struct error *error)
{
	for (int line = first_line(bus); line < 8; line++) {
		bool high = read[0] >> line & 1;

		if (!(unused >> line & 1) && !ever_changes(read, line))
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

static uint8_t unused_lines(const struct controller *controller, const uint8_t *read)
{
	uint8_t changing = 0;

	if (!controller->type->unused_lines)
		return 0;
	for (int line = 0; line < 8; line++)
		changing |= ever_changes(read, line) << line;
	return controller->type->unused_lines(controller, changing, read[0]);
}

static int name_fault(const struct controller *controller, const uint8_t *read, struct error *error)
{
	const struct bus_config *bus = bus_get_config(controller->bus);
	uint8_t unused = unused_lines(controller, read);
	int alive = 0;

	if (unused)
		return name_stuck(bus, read, unused, error);
	for (int line = first_line(bus); line < 8; line++)
		alive += ever_changes(read, line);
	/* Blank memory that can no longer be written tells nothing; the noise of power-on does. */
	if (2 * alive <= bus->data_count)
		return error_set(
			error,
			"the panel always gives back much the same byte: switch it off and on and test again, then check its supply, panel.interface, and the control lines against triplaned --wiring");
	if (name_stuck(bus, read, 0, error) < 0 || name_shorted(bus, read, error) < 0)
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
		return name_fault(controller, read, error);
	fprintf(out, "Data lines: all carry both levels, in both directions.\n");

	result = controller->type->start(controller, error);
	if (result == 0)
		result = controller->type->test_memory(controller, error);
	if (bus_flush(bus, error) < 0 || result < 0)
		return -1;
	fprintf(out, "Memory: holds what is written to it.\n");
	return 0;
}

static bool is_interrupted(void)
{
	sigset_t pending;

	sigpending(&pending);
	return sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM) ||
	       sigismember(&pending, SIGHUP) || sigismember(&pending, SIGQUIT);
}

static void walk(struct bus *bus, int first, int last, FILE *out)
{
	for (int line = first; line <= last && !is_interrupted(); line++)
		bus_walk_line(bus, line, DWELL_MS, out);
}

/* One that does not answer is what the rest of the test is there to explain. */
static void set_scanning(struct controller *controller, struct bus *bus)
{
	struct error ignored;

	controller->type->start(controller, &ignored);
	bus_flush(bus, &ignored);
}

/* A controller that is not set up leaves DC on the glass, so it is kept scanning throughout. */
int self_test_run(struct controller *controller, struct bus *bus, FILE *out, struct error *error)
{
	if (!pin_map_from_config(bus_get_config(bus)).wired) {
		if (controller->type->start(controller, error) < 0 || bus_flush(bus, error) < 0)
			return -1;
		fputs("The panel took its set-up. It uses no GPIO line, so there is none to test.\n",
		      out);
		return 0;
	}
	fputs("Each line moves in turn, and no other should move with it.\n"
	      "Low is 0 V. High is 3.3 V; if there is a 5 V buffer, it is 5 V after that.\n",
	      out);
	set_scanning(controller, bus);
	walk(bus, 0, BUS_LINE(BUS_RESET), out);
	set_scanning(controller, bus);
	walk(bus, BUS_LINE(BUS_DIR), BUS_LINE(BUS_POWER), out);
	if (bus_flush(bus, error) < 0 ||
	    (controller->type->test_answer &&
	     controller->type->test_answer(controller, out, error) < 0))
		return -1;
	if (is_interrupted())
		return error_set(error, "the self-test was interrupted");
	if (bus_can_read(bus))
		return self_test_read_back(controller, bus, out, error);
	fprintf(out, "Memory: not tested, because %s.\n",
		bus_get_config(bus)->interface->signalling->read ? "panel.read is off"
								 : "this interface cannot read");
	return 0;
}

int panel_self_test(const struct panel_config *config, struct log *log, FILE *out,
		    struct error *error)
{
	struct controller *controller;
	sigset_t all, before;
	struct bus *bus;
	int result;

	/* To die in mid-walk would leave a line active: a read, or a reset, for good. */
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	bus = bus_open(&config->bus, log, error);
	controller = bus ? controller_create(config, bus, error) : NULL;
	result = controller ? self_test_run(controller, bus, out, error) : -1;
	controller_destroy(controller);
	bus_close(bus);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return result;
}
