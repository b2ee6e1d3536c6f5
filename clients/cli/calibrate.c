/* The calibrate command: fits the touch screen to the glass from touches on five targets. */
#include <math.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/widgets/theme.h"
#include "common/clock.h"

#define TARGETS 5
#define PATIENCE_S 60
/* The protocol's 1, in readings and in the matrix. */
#define ONE 65536.0
/* Of the glass: the most that the fit may miss a target by. */
#define TOLERANCE 0.04
/* Of the device's range: a touch this near the last is the contact bouncing. */
#define BOUNCE 0.05

/* In eighths of the picture. */
static const struct triplane_point places[TARGETS] = {
	{ 1, 1 }, { 7, 1 }, { 7, 7 }, { 1, 7 }, { 4, 4 },
};

/* Each from 0 to 1. */
struct point {
	double x, y;
};

struct calibrator {
	struct session *session;
	struct box panel;
	int rotation;
	struct triplane_surface *surface;
	struct point readings[TARGETS];
	int count;
};

static struct triplane_point target_pixel(const struct calibrator *calibrator, int target)
{
	return (struct triplane_point){ calibrator->panel.width * places[target].x / 8,
					calibrator->panel.height * places[target].y / 8 };
}

/* A calibration is for the unrotated glass, so that it outlasts a change of panel.rotation. */
static struct point target_on_glass(const struct calibrator *calibrator, int target)
{
	struct triplane_point pixel = target_pixel(calibrator, target);
	struct point point = { (pixel.x + 0.5) / calibrator->panel.width,
			       (pixel.y + 0.5) / calibrator->panel.height };

	for (int degrees = 0; degrees < calibrator->rotation; degrees += 90)
		point = (struct point){ 1 - point.y, point.x };
	return point;
}

static int show_target(const struct calibrator *calibrator, struct error *error)
{
	struct triplane *triplane = calibrator->session->triplane;
	struct triplane_surface *surface = calibrator->surface;
	struct box panel = calibrator->panel;
	struct triplane_point at = target_pixel(calibrator, calibrator->count);
	int arm = MAX(MIN(panel.width, panel.height) / 16, 3);
	char text[32];

	snprintf(text, sizeof(text), "Touch %d/%d", calibrator->count + 1, TARGETS);
	triplane_clear(surface);
	triplane_draw_text(
		surface, 0, 0, panel.width, panel.height * 5 / 8, text,
		theme_font(theme_for_panel(panel.width, panel.height).text_height)->regular,
		TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE, TRIPLANE_INK_SET);
	triplane_draw_line(surface, at.x - arm, at.y, at.x + arm, at.y, TRIPLANE_INK_SET);
	triplane_draw_line(surface, at.x, at.y - arm, at.x, at.y + arm, TRIPLANE_INK_SET);
	triplane_draw_circle(surface, at.x, at.y, arm * 2 / 3, TRIPLANE_INK_SET);
	triplane_control(triplane, TRIPLANE_CONTROL_POWER, true);
	if (triplane_commit(triplane, TRIPLANE_WAIT_PRESENTED) < 0)
		return link_failure(triplane, error);
	fprintf(stderr, "Touch the middle of target %d of %d.\n", calibrator->count + 1, TARGETS);
	return 0;
}

/* However wrong the calibration is now, every touch lands on a surface that covers the panel. */
static int cover_panel(struct calibrator *calibrator, struct error *error)
{
	struct triplane *triplane = calibrator->session->triplane;
	const struct triplane_stat *const *stats = triplane_get_stats(triplane);

	if (!stats || triplane_subscribe(triplane, TRIPLANE_EVENT_TOUCH) < 0)
		return link_failure(triplane, error);
	if (!(triplane_get_info(triplane)->features & TRIPLANE_FEATURE_INPUT))
		return error_set(error, "the daemon has no input devices; name the touch screen in "
					"its setting input.devices");
	for (; *stats; stats++)
		if (strcmp((*stats)->key, "rotation") == 0)
			calibrator->rotation = (int)((*stats)->number % 360);
	calibrator->panel = transaction_panel(&calibrator->session->transaction);
	calibrator->surface = triplane_surface_create(triplane, 0, 0);
	triplane_surface_set(calibrator->surface, TRIPLANE_PROPERTY_Z, INT32_MAX);
	triplane_surface_set(calibrator->surface, TRIPLANE_PROPERTY_INPUT, 1);
	return 0;
}

/* The reading is taken as the finger lifts, so that it can first slide onto the target. */
static void on_event(void *data, const struct triplane_event *event)
{
	struct calibrator *calibrator = data;
	struct point reading = { event->raw_x / ONE, event->raw_y / ONE };
	int count = calibrator->count;

	if (event->type != TRIPLANE_EVENT_TOUCH || event->action != TRIPLANE_ACTION_UP ||
	    count == TARGETS)
		return;
	if (count == 0 || fabs(reading.x - calibrator->readings[count - 1].x) > BOUNCE ||
	    fabs(reading.y - calibrator->readings[count - 1].y) > BOUNCE)
		calibrator->readings[calibrator->count++] = reading;
}

static int await_touch(struct calibrator *calibrator, struct error *error)
{
	struct session *session = calibrator->session;
	uint64_t deadline_ms = clock_now_ms() + PATIENCE_S * UINT64_C(1000);

	for (int count = calibrator->count; calibrator->count == count;) {
		uint64_t now_ms = clock_now_ms();

		if (now_ms >= deadline_ms)
			return error_set(
				error,
				"no touch came in %d seconds; see whether the daemon's log "
				"says that it is using the touch screen",
				PATIENCE_S);
		if (link_wait(session->link, -1, (int)(deadline_ms - now_ms)) == LINK_WAKE_STOP)
			return error_set(error, "stopped; the calibration is as it was");
		if (!session_connect(session, error))
			return -1;
	}
	return 0;
}

/* One row of the matrix, by least squares. False if it misses a target or cannot be sent. */
static bool fit_row(const struct point readings[TARGETS], const double wanted[TARGETS],
		    double row[3])
{
	double mean_x = 0, mean_y = 0, mean = 0, xx = 0, xy = 0, yy = 0, xw = 0, yw = 0;

	for (int i = 0; i < TARGETS; i++) {
		mean_x += readings[i].x / TARGETS;
		mean_y += readings[i].y / TARGETS;
		mean += wanted[i] / TARGETS;
	}
	for (int i = 0; i < TARGETS; i++) {
		double x = readings[i].x - mean_x, y = readings[i].y - mean_y;

		xx += x * x;
		xy += x * y;
		yy += y * y;
		xw += x * wanted[i];
		yw += y * wanted[i];
	}

	double determinant = xx * yy - xy * xy;

	if (determinant < 1e-9)
		return false;
	row[0] = (xw * yy - yw * xy) / determinant;
	row[1] = (yw * xx - xw * xy) / determinant;
	row[2] = mean - row[0] * mean_x - row[1] * mean_y;
	for (int i = 0; i < TARGETS; i++)
		if (fabs(row[0] * readings[i].x + row[1] * readings[i].y + row[2] - wanted[i]) >
		    TOLERANCE)
			return false;
	return fabs(row[0]) + fabs(row[1]) + fabs(row[2]) < INT16_MAX;
}

static int fit(const struct calibrator *calibrator, int32_t matrix[6], struct error *error)
{
	double across[TARGETS], down[TARGETS], rows[6];

	for (int i = 0; i < TARGETS; i++) {
		struct point target = target_on_glass(calibrator, i);

		across[i] = target.x;
		down[i] = target.y;
	}
	if (!fit_row(calibrator->readings, across, rows) ||
	    !fit_row(calibrator->readings, down, rows + 3))
		return error_set(error, "the touches do not fit the targets, so the calibration is "
					"as it was; try again, with a stylus");
	for (int i = 0; i < 6; i++)
		matrix[i] = (int32_t)(rows[i] * ONE + (rows[i] < 0 ? -0.5 : 0.5));
	return 0;
}

static int measure(struct session *session, int32_t matrix[6], struct error *error)
{
	struct calibrator calibrator = { .session = session };
	int result = cover_panel(&calibrator, error);

	session->event = on_event;
	session->data = &calibrator;
	while (result == 0 && calibrator.count < TARGETS)
		result = show_target(&calibrator, error) < 0 ? -1 : await_touch(&calibrator, error);
	session->event = NULL;
	session->data = NULL;
	if (result < 0)
		return -1;
	triplane_surface_close(calibrator.surface);
	return fit(&calibrator, matrix, error);
}

int run_calibrate(struct session *session, const struct options *options, struct error *error)
{
	bool reset = options_has(options, OPTION_RESET);
	int32_t matrix[6] = { 0 };

	if (!session_connect(session, error) || (!reset && measure(session, matrix, error) < 0))
		return -1;
	triplane_calibrate(session->triplane, matrix);
	if (triplane_commit(session->triplane, TRIPLANE_WAIT_PRESENTED) < 0)
		return link_failure(session->triplane, error);
	if (reset)
		return 0;
	fputs("Calibrated. To keep it for good, put this under [input] in triplane.conf:\n",
	      stderr);
	printf("calibration =");
	for (int i = 0; i < 6; i++)
		printf(" %.5f", matrix[i] / ONE);
	putchar('\n');
	return 0;
}
