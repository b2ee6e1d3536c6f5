/* Turns frames into updates of e-paper, and chooses between a full and a partial refresh. */
#include "daemon/controllers/epaper/epaper.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/controllers/epaper/update.h"

struct epaper {
	struct controller controller;
	const struct epaper_board *board;
	const struct epaper_settings *settings;

	/* The glass as frames have it, a white picture, and room to turn one as memory lies. */
	struct bitmap *shown, *white, *turned;
	/* As memory holds them. */
	uint8_t *old, *new;
	/* False after a start, which makes the next refresh a full one. */
	bool glass_is_known;
	int partials;
	bool warned_of_busy;
};

static struct epaper *epaper_of(struct controller *controller)
{
	return CONTAINER_OF(controller, struct epaper, controller);
}

static int epaper_init(struct controller *controller, struct error *error)
{
	struct epaper *epaper = epaper_of(controller);
	const struct epaper_board *board = controller->config->model.details;

	epaper->board = board;
	epaper->settings = panel_config_settings(controller->config, &epaper_family);
	controller->name = board->chip;
	controller->keeps_picture = true;
	controller->interval_ms = epaper->settings->min_interval_ms;

	epaper->shown = bitmap_create(controller->width, controller->height);
	epaper->white = bitmap_create(controller->width, controller->height);
	epaper->turned = bitmap_create(board->columns, board->rows);
	if (epaper->turned) {
		epaper->old = malloc(bitmap_packed_size(epaper->turned));
		epaper->new = malloc(bitmap_packed_size(epaper->turned));
	}
	if (!epaper->shown || !epaper->white || !epaper->old || !epaper->new)
		return error_set(error, "out of memory for the e-paper's pictures");
	return 0;
}

static void epaper_finish(struct controller *controller)
{
	struct epaper *epaper = epaper_of(controller);

	bitmap_destroy(epaper->shown);
	bitmap_destroy(epaper->white);
	bitmap_destroy(epaper->turned);
	free(epaper->old);
	free(epaper->new);
}

/* Each update sets the chip up by itself. */
static int epaper_start(struct controller *controller, struct error *error)
{
	struct epaper *epaper = epaper_of(controller);

	(void)error;
	epaper->glass_is_known = false;
	epaper_power_on(controller->bus, epaper->board);
	return 0;
}

/* The glass keeps its picture without power, so "off" is white. That is also how to store it. */
static const struct bitmap *picture_of(const struct epaper *epaper, const struct frame *frame)
{
	return frame->power ? frame->lit : epaper->white;
}

static bool epaper_shows(struct controller *controller, const struct frame *frame)
{
	const struct epaper *epaper = epaper_of(controller);

	return epaper->glass_is_known && bitmap_equal(picture_of(epaper, frame), epaper->shown);
}

/* In memory 1 is white, and the left of a landscape picture is the last row. */
static void pack(struct epaper *epaper, const struct bitmap *picture, uint8_t *bytes)
{
	bitmap_rotate(epaper->turned, picture, picture->width == epaper->board->columns ? 0 : 3);
	bitmap_pack(epaper->turned, bytes);
	for (size_t i = 0; i < bitmap_packed_size(epaper->turned); i++)
		bytes[i] = ~bytes[i];
}

static void warn_of_busy(struct epaper *epaper)
{
	struct bus *bus = epaper->controller.bus;

	if (!epaper->warned_of_busy)
		log_warning(
			bus_get_log(bus),
			"the e-paper's BUSY line (GPIO %d) did not rise, so it may not have refreshed; check the wires with triplaned --self-test, and that the panel is between 0 and 50 degrees Celsius",
			bus_get_config(bus)->control[BUS_BUSY]);
	epaper->warned_of_busy = true;
}

static void epaper_present(struct controller *controller, const struct frame *frame, bool dark)
{
	struct epaper *epaper = epaper_of(controller);
	const struct bitmap *picture = picture_of(epaper, frame);
	/* A picture that may stay for months should have nothing left of those before it. */
	bool full = !epaper->glass_is_known || epaper->partials >= epaper->settings->full_every ||
		    frame->is_last || !frame->power;
	const struct epaper_update update = { epaper->old, epaper->new,
					      bitmap_packed_size(epaper->turned), full };

	(void)dark;
	if (epaper_shows(controller, frame))
		return;
	pack(epaper, full ? picture : epaper->shown, epaper->old);
	pack(epaper, picture, epaper->new);

	enum epaper_outcome outcome = epaper_send_update(controller->bus, epaper->board, &update);

	controller->refreshed = outcome != EPAPER_NOT_REFRESHED;
	bitmap_copy(epaper->shown, picture);
	epaper->partials = full ? 0 : epaper->partials + 1;
	epaper->glass_is_known = outcome == EPAPER_REFRESHED && !bus_failure(controller->bus);
	if (outcome == EPAPER_REFRESHED_WITHOUT_BUSY)
		warn_of_busy(epaper);
}

static void epaper_recover(struct controller *controller)
{
	epaper_power_on(controller->bus, epaper_of(controller)->board);
	epaper_await_refresh(controller->bus);
	epaper_send_sleep(controller->bus);
}

/* The one command needs every line to work, and BUSY shows whether it arrived. */
static int epaper_test_answer(struct controller *controller, FILE *out, struct error *error)
{
	epaper_power_on(controller->bus, epaper_of(controller)->board);

	bool slept = epaper_send_sleep(controller->bus);

	if (bus_flush(controller->bus, error) < 0)
		return -1;
	if (!slept)
		return error_set(
			error,
			"the e-paper's BUSY line (GPIO %d) stays low when the chip is told to sleep; check the BUSY, D/C, clock, data and chip select wires against triplaned --wiring",
			bus_get_config(controller->bus)->control[BUS_BUSY]);
	fputs("BUSY: low after a reset, and high in deep sleep. The picture was not changed.\n",
	      out);
	return 0;
}

static void epaper_inspect(const struct controller *controller, int layer, struct bitmap *picture,
			   char *words, size_t words_size)
{
	const struct epaper *epaper = CONTAINER_OF(controller, const struct epaper, controller);

	(void)layer;
	bitmap_copy(picture, epaper->shown);
	snprintf(words, words_size, "%s",
		 epaper->glass_is_known ? "picture of the last refresh" : "not known");
}

const struct controller_type epaper_type = {
	.family = &epaper_family,
	.size = sizeof(struct epaper),
	.wears = true,
	.longest_ms = EPAPER_LONGEST_MS,
	.init = epaper_init,
	.finish = epaper_finish,
	.start = epaper_start,
	.shows = epaper_shows,
	.present = epaper_present,
	.recover = epaper_recover,
	.inspect = epaper_inspect,
	.test_answer = epaper_test_answer,
};
