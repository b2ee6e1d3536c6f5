/*
 * libtriplane: draw on a panel that triplaned serves.
 *
 *	struct triplane *panel = triplane_create();
 *
 *	if (triplane_connect(panel, NULL, "example") == 0) {
 *		struct triplane_surface *surface = triplane_surface_create(panel, 0, 0);
 *
 *		triplane_draw_text(surface, 0, 0, 0, 0, "Hello", NULL, 0, TRIPLANE_INK_SET);
 *		triplane_surface_keep(surface, "greeting", 0, 0);
 *	}
 *	if (triplane_commit(panel, TRIPLANE_WAIT_PRESENTED) < 0)
 *		fprintf(stderr, "%s\n", triplane_error_text(panel));
 *	triplane_destroy(panel);
 *
 * Errors. A call that returns int gives 0, or the negative of an enum triplane_error; one that
 * returns a pointer gives NULL. Changes are staged until triplane_commit(), which applies all of
 * them or none, and reports the first that failed. So only commits and questions need checking,
 * and a NULL connection or surface may be passed to any call. The library never prints, exits or
 * raises a signal, and never takes the descriptors 0 to 2.
 *
 * Memory. Strings and buffers passed in are copied. Answers and events are read-only structs that
 * belong to the connection; later versions may add members at their ends.
 *
 * Threads. A connection and its surfaces are for one thread at a time.
 *
 * Coordinates run from -32768 to 32767 and sizes from 0 to 65535. Text is UTF-8. In a bitmap, 1 is
 * ink, a row is a whole number of bytes, and the leftmost pixel is the highest bit, as in PBM.
 */
#ifndef TRIPLANE_H
#define TRIPLANE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "triplane-protocol.h"

#ifdef __cplusplus
extern "C" {
#endif

struct triplane;
struct triplane_surface;

/* ---- The connection ---- */

/* Not yet connected. NULL when out of memory. */
struct triplane *triplane_create(void);

/* Frees the connection and its surfaces. What was not committed is lost. Takes NULL. */
void triplane_destroy(struct triplane *triplane);

/*
 * The token for a server that wants one. The default is the first token in the file that
 * $TRIPLANE_TOKEN_FILE names, or else in the systemd credential "token".
 */
int triplane_set_token(struct triplane *triplane, const char *token);

/*
 * Since 1.2. The same, for a program that acts for others: the connection has the rights of the
 * token's owner, on a Unix socket too. triplane_connect() fails with TRIPLANE_ERROR_DENIED unless
 * the token is one of the daemon's.
 */
int triplane_require_token(struct triplane *triplane, const char *token);

/*
 * How long any call may wait for the server, or -1 for ever. The default is 30 seconds. When the
 * time runs out, the connection is closed.
 */
void triplane_set_timeout(struct triplane *triplane, int timeout_ms);

/*
 * `server` is a socket's path, HOST:PORT or tls://HOST:PORT. NULL means $TRIPLANE_SERVER, or else
 * the daemon's default socket. `name` labels the client in lists, and may be NULL. May be tried
 * again after it fails; once a connection is lost, start again from triplane_create().
 *
 * With TLS, the daemon's certificate must name HOST. It is verified by the certificates in the file
 * that $TRIPLANE_CA_FILE names, or else by the system's authorities.
 */
int triplane_connect(struct triplane *triplane, const char *server, const char *name);
bool triplane_is_connected(const struct triplane *triplane);

/* The last failure that a call reported: an enum triplane_error, and a printable sentence. */
int triplane_error_code(const struct triplane *triplane);
const char *triplane_error_text(const struct triplane *triplane);

struct triplane_info {
	/* As the user sees the panel, after any rotation. */
	int width, height;
	/* Of enum triplane_feature. */
	uint32_t features;
	/* Of a grid's character cell. */
	int cell_width, cell_height;
	/* Limits for one client: bytes in a message, in a text and of pixels, and surfaces. */
	uint32_t max_message, max_text, max_memory, max_surfaces;
	/* Such as "hs320240a", "sed1335", "sim" and "1.0.0". */
	const char *model, *controller, *bus, *version;
};

/* Valid until triplane_destroy(). NULL before the connection is made. */
const struct triplane_info *triplane_get_info(const struct triplane *triplane);

enum triplane_wait {
	/* A failure is then reported by a later commit, or by triplane_sync(). */
	TRIPLANE_WAIT_NONE,
	/* Until the scene has the changes. */
	TRIPLANE_WAIT_APPLIED,
	/* Until the panel shows them, or a later frame; but see triplane_get_pace(). */
	TRIPLANE_WAIT_PRESENTED,
};

/*
 * After a failure the surface handles are still valid, and hold what the last good commit left.
 * One whose creation was the failure can only be closed.
 */
int triplane_commit(struct triplane *triplane, enum triplane_wait wait);

/*
 * The same for drawing that tells nothing new, such as scrolling or a clock. It does not keep an
 * idle panel lit, unless the daemon lacks TRIPLANE_FEATURE_ALARMS. Since 1.2.
 */
int triplane_commit_quiet(struct triplane *triplane, enum triplane_wait wait);

/* Forgets what has been staged, and any failure among it. */
int triplane_discard(struct triplane *triplane);

/* Waits until the server has handled every request so far, and reports the first that failed. */
int triplane_sync(struct triplane *triplane);

/* ---- Surfaces ---- */

struct triplane_surface_info {
	/* "" unless it is kept. */
	const char *name;
	/* "" for every screen. */
	const char *screen;
	/* "uid:1000" or "token:kitchen", and the name that the client gave. */
	const char *owner, *client;
	int x, y, width, height;
	int32_t z;
	enum triplane_blend blend;
	bool visible, blink, input, grid;
	/* Whether it is in the picture now: visible, on the screen shown, and not queuing. */
	bool shown;
	int queue;
	/* What is left of its time to live, or 0 if it has none. */
	uint32_t ttl_ms;
	/* Only given by triplane_surface_open(). */
	const void *annotation;
	size_t annotation_size;
};

/* Blank, opaque, visible, at 0,0 and on every screen. A width or height of 0 is the panel's. */
struct triplane_surface *triplane_surface_create(struct triplane *triplane, int width, int height);

/* A kept surface, with what it holds. `flags` are of enum triplane_open_flag. Waits. */
struct triplane_surface *triplane_surface_open(struct triplane *triplane, const char *name,
					       unsigned int flags);

/* The surface as it was when it was created or opened. Valid as long as the handle. */
const struct triplane_surface_info *
triplane_surface_get_info(const struct triplane_surface *surface);

/* Each frees the handle. At the next commit the surface goes, though close spares a kept one. */
void triplane_surface_close(struct triplane_surface *surface);
void triplane_surface_remove(struct triplane_surface *surface);

/*
 * Makes the surface outlive the connection, in place of any other of that name. It goes `ttl_ms`
 * after the commit, or never for 0. `flags` are of enum triplane_keep_flag.
 */
int triplane_surface_keep(struct triplane_surface *surface, const char *name, uint32_t ttl_ms,
			  unsigned int flags);

int triplane_surface_move(struct triplane_surface *surface, int x, int y);
int triplane_surface_set(struct triplane_surface *surface, enum triplane_property property,
			 int32_t value);

/* NULL or "" is every screen. A screen exists for as long as a surface is on it. */
int triplane_surface_assign(struct triplane_surface *surface, const char *screen);

/* Up to TRIPLANE_MAX_ANNOTATION bytes of the client's own, for whoever opens the surface next. */
int triplane_surface_annotate(struct triplane_surface *surface, const void *data, size_t size);

/*
 * Copies the picture as it is drawn so far. The copy replaces the picture `after_ms` after the
 * commit, so draw the stale picture, call this, and draw the fresh one. 0 cancels it, and so does a
 * later commit that draws without this call. Needs TRIPLANE_FEATURE_STALE. Since 1.1.
 */
int triplane_surface_set_stale(struct triplane_surface *surface, uint32_t after_ms);

/* ---- Drawing ---- */

struct triplane_point {
	int x, y;
};

/* Confines this handle's later drawing. A width or height of 0 lifts that. */
int triplane_set_clip(struct triplane_surface *surface, int x, int y, int width, int height);

/* Blanks the surface within its clip, or all of a grid. */
int triplane_clear(struct triplane_surface *surface);

int triplane_draw_pixel(struct triplane_surface *surface, int x, int y, enum triplane_ink ink);
int triplane_draw_line(struct triplane_surface *surface, int x0, int y0, int x1, int y1,
		       enum triplane_ink ink);
/* Up to TRIPLANE_MAX_POINTS. */
int triplane_draw_polyline(struct triplane_surface *surface, const struct triplane_point *points,
			   size_t count, enum triplane_ink ink);
int triplane_draw_rect(struct triplane_surface *surface, int x, int y, int width, int height,
		       enum triplane_ink ink);
int triplane_fill_rect(struct triplane_surface *surface, int x, int y, int width, int height,
		       enum triplane_ink ink);
int triplane_draw_circle(struct triplane_surface *surface, int x, int y, int radius,
			 enum triplane_ink ink);
int triplane_fill_circle(struct triplane_surface *surface, int x, int y, int radius,
			 enum triplane_ink ink);

/* `pattern` is an 8x8 bitmap, tiled from the surface's corner. Its 1 bits are drawn. */
int triplane_fill_pattern(struct triplane_surface *surface, int x, int y, int width, int height,
			  const uint8_t pattern[8], enum triplane_ink ink);

/* Of any size: a large one is sent in bands. */
int triplane_draw_bitmap(struct triplane_surface *surface, int x, int y, int width, int height,
			 const uint8_t *bits, enum triplane_ink ink);

/* Moves what is in the rectangle, and blanks what that uncovers. */
int triplane_scroll(struct triplane_surface *surface, int x, int y, int width, int height, int dx,
		    int dy);

/*
 * Text in a box, whose width or height may be 0 for no bound. `font` is "NAME", "NAME:SIZE" or
 * ":SIZE", or NULL for the default. `flags` are of enum triplane_text_flag.
 */
int triplane_draw_text(struct triplane_surface *surface, int x, int y, int width, int height,
		       const char *text, const char *font, unsigned int flags,
		       enum triplane_ink ink);

/* ---- Native text ---- */

/*
 * A surface of character cells that covers the panel, and is shown from the controller's ROM where
 * that is possible. It takes these calls and triplane_clear() in place of drawing.
 */
struct triplane_surface *triplane_grid_create(struct triplane *triplane);

/* What falls outside is cut off. `flags` are of enum triplane_cell_flag. */
int triplane_grid_write(struct triplane_surface *grid, int column, int row, const char *text,
			unsigned int flags);

/* Moves the text up, or down for a negative number. */
int triplane_grid_scroll(struct triplane_surface *grid, int rows);

/* `style` is of enum triplane_cursor. */
int triplane_grid_set_cursor(struct triplane_surface *grid, int column, int row,
			     unsigned int style);

/* Gives TRIPLANE_FIRST_GLYPH + `index` a bitmap, one cell high and 1 or 2 `cells` wide. */
int triplane_grid_define_glyph(struct triplane_surface *grid, int index, int cells,
			       const uint8_t *bits);

/* ---- Screens and the panel: staged like drawing ---- */

/*
 * For a screen that one of the caller's surfaces is on, by the end of the commit. A screen starts
 * at TRIPLANE_PRIORITY_NORMAL. A dwell of 0 is the server's default.
 */
int triplane_screen_configure(struct triplane *triplane, const char *screen, int priority,
			      uint32_t dwell_ms);

/* Only TRIPLANE_SWITCH_PIN and TRIPLANE_SWITCH_SHOW take a screen. */
int triplane_screen_switch(struct triplane *triplane, enum triplane_switch how, const char *screen);

/* For the backlight, the power, and initialising again. */
int triplane_control(struct triplane *triplane, enum triplane_control control, bool on);

/* From 0 to 100, or TRIPLANE_CONTRAST_DEFAULT. Needs TRIPLANE_FEATURE_CONTRAST. Since 1.1. */
int triplane_set_contrast(struct triplane *triplane, int percent);

/*
 * Overrides the daemon's setting input.calibration, with its six numbers in 65536ths. All zeros
 * goes back to the setting.
 */
int triplane_calibrate(struct triplane *triplane, const int32_t matrix[6]);

/* ---- Questions ----
 *
 * Each waits for its answer, which is valid until the same question is asked again or the
 * connection is destroyed. A question that fails leaves the staged changes as they are.
 */

struct triplane_extents {
	int width, height, lines;
	/* Of the font. */
	int line_height, ascent;
};

/* The room that triplane_draw_text() would take. */
const struct triplane_extents *triplane_measure_text(struct triplane *triplane, int width,
						     int height, const char *text, const char *font,
						     unsigned int flags);

struct triplane_screen_info {
	const char *name;
	int priority;
	uint32_t dwell_ms;
	bool shown, pinned;
};

struct triplane_scene {
	/* From the bottom up. */
	const struct triplane_surface_info *const *surfaces;
	size_t surface_count;
	/* In the order of their turns. */
	const struct triplane_screen_info *const *screens;
	size_t screen_count;
};

const struct triplane_scene *triplane_list(struct triplane *triplane);

struct triplane_stat {
	/* Such as "cycles". */
	const char *key;
	/* NULL where the value is the number. */
	const char *text;
	uint64_t number;
};

struct triplane_picture {
	int width, height;
	const uint8_t *bits;
};

struct triplane_layer {
	/* From 1. */
	int number;
	/* What it holds, in words. */
	const char *role;
	const struct triplane_picture *picture;
};

struct triplane_font {
	const char *name;
	/* The sizes that it was drawn for. A scalable font has none. */
	const int *sizes;
	size_t size_count;
};

/* Each of these lists ends with NULL. */
const struct triplane_stat *const *triplane_get_stats(struct triplane *triplane);
const struct triplane_layer *const *triplane_get_layers(struct triplane *triplane);
const struct triplane_font *const *triplane_get_fonts(struct triplane *triplane);

/* `flags` are of enum triplane_screenshot_flag. */
const struct triplane_picture *triplane_screenshot(struct triplane *triplane, unsigned int flags);

struct triplane_pace {
	/* The least time between two refreshes. */
	uint32_t interval_ms;
	/* Until the next refresh begins or, if no picture waits, until one may begin. */
	uint32_t next_ms;
	/* What has been committed is not on the panel yet. */
	bool waiting;
};

/*
 * On a panel with TRIPLANE_FEATURE_SLOW, TRIPLANE_WAIT_PRESENTED does not wait for a refresh that
 * is more than 5 seconds away. Ask this after the commit to learn when its picture will appear. On
 * any other panel all members are 0, and the server is not asked. Since 1.2.
 */
const struct triplane_pace *triplane_get_pace(struct triplane *triplane);

/* ---- Readings ----
 *
 * A reading is a named value that the daemon keeps, and that a program such as triplane-tiles
 * shows. Each owner has its own names. These calls are since 1.1, and fail with
 * TRIPLANE_ERROR_UNSUPPORTED on a daemon without TRIPLANE_FEATURE_READINGS.
 */

/* Only the members that `given` names are read. NULL, "", 0 and, for a limit, NAN unset one. */
struct triplane_put_fields {
	/* Of enum triplane_put_field. */
	unsigned int given;
	/* As it is to be shown, such as "21.5°C" or "Playing". */
	const char *value;
	const char *label, *unit, *icon;
	enum triplane_reading_style style;
	double min, max;
	const char *screen;
	/* The age at which the value is no longer to be trusted. */
	uint32_t stale_ms;
};

/* Makes or changes a reading, which keeps what is not given. Staged like drawing. */
int triplane_put(struct triplane *triplane, const char *name,
		 const struct triplane_put_fields *fields);

/*
 * What a value means; docs/readings.md describes each. `fields.given` names these members too, and
 * only those that it names are read. Since 1.2.
 */
struct triplane_put_details {
	struct triplane_put_fields fields;
	/* 0 or NAN unsets it. */
	double multiply;
	/* Up to TRIPLANE_MAX_DECIMALS. TRIPLANE_DECIMALS_AUTO unsets it. */
	int decimals;
	/* Such as "OL=Mains, OB=Battery", "above 70" and "below 10, OB". NULL or "" unsets one. */
	const char *words, *warn, *critical;
	/* The reading's level is the worst of this and what its limits say. */
	enum triplane_level level;
	/* The time that its history covers: at least a second, or 0 for one number for each put. */
	uint32_t span_ms;
	/* How old the value that comes with it is already. */
	uint64_t age_ms;
	/* The reading is dropped this long after the commit. 0 cancels that. */
	uint32_t ttl_ms;
};

/*
 * As triplane_put(). Any of those members, a style from TRIPLANE_READING_LIST on, and a value with
 * line feeds or tabs need TRIPLANE_FEATURE_DETAILS. Since 1.2.
 */
int triplane_put_detailed(struct triplane *triplane, const char *name,
			  const struct triplane_put_details *details);

/* Removes a reading. Staged like drawing. `flags` are of enum triplane_drop_flag. */
int triplane_drop(struct triplane *triplane, const char *name, unsigned int flags);

/* No string is NULL. What is not set is "", 0 or NAN. */
struct triplane_reading {
	/* Rises in the order in which readings were made, and survives a restart. */
	uint64_t id;
	const char *name, *owner;
	/* "" if it has none. `number` is NAN unless the value is a number; it may have a unit. */
	const char *value;
	double number;
	/* Since the last put of a value, at the time of the answer. */
	uint64_t age_ms;
	bool stale;
	const char *label, *unit, *icon;
	enum triplane_reading_style style;
	double min, max;
	const char *screen;
	uint32_t stale_ms;
	/* Only with TRIPLANE_READINGS_HISTORY. Oldest first, with NAN for a gap. */
	const double *history;
	size_t history_count;
};

struct triplane_readings {
	/* Every owner's, by id. The list also ends with NULL. */
	const struct triplane_reading *const *readings;
	size_t count;
	/* False where TRIPLANE_READINGS_CHANGED has left out those that did not change. */
	bool complete;
};

/*
 * A question, as above. `flags` are of enum triplane_readings_flag. After a
 * TRIPLANE_EVENT_READINGS, the next one comes only once this has been asked with
 * TRIPLANE_READINGS_CHANGED.
 */
const struct triplane_readings *triplane_get_readings(struct triplane *triplane,
						      unsigned int flags);

/* No string is NULL. What is not set is as in struct triplane_put_details; `multiply` is NAN. */
struct triplane_reading_details {
	/* The value exactly as it was put, also if it is a word for no value. */
	const char *text;
	/* With its unit, at the time of the answer: "48.31°C", "3d 4h", or "--" for no value. */
	const char *shown;
	/* At least TRIPLANE_LEVEL_WARNING if the value is missing or stale. */
	enum triplane_level level;
	bool no_label;
	/* It is critical, and its owner may raise alarms. */
	bool alarm;
	/* Since it last raised one, or UINT64_MAX; and how many since the daemon started. */
	uint64_t alarm_age_ms;
	uint32_t alarm_count;
	double multiply;
	int decimals;
	const char *words, *warn, *critical;
	enum triplane_level given_level;
	/* With a span, the history has TRIPLANE_MAX_HISTORY equal steps of time, which end now. */
	uint32_t span_ms;
	/* What is left of its time to live, or 0 if it has none. */
	uint32_t ttl_ms;
	/* The unit of the history, or "" if that is the reading's `unit`. */
	const char *history_unit;
	/* If the reading has no `unit`: that of its range and of limits that name none, or "". */
	const char *limit_unit;
};

/*
 * Of a reading from triplane_get_readings(), and valid as long as that. Unless it was asked with
 * TRIPLANE_READINGS_DETAILS and the daemon has TRIPLANE_FEATURE_DETAILS, no option is set and
 * `shown` is "". Since 1.2.
 */
const struct triplane_reading_details *
triplane_reading_get_details(const struct triplane_reading *reading);

/* ---- Events ---- */

/* The members that do not belong to the type are 0, NULL or "". */
struct triplane_event {
	enum triplane_event_type type;
	/* FRAME: its number, whether it has a dark phase, and the state of the panel. */
	uint64_t frame;
	bool blinking, backlight, power;
	/* SCREEN, KEY: the screen that is shown, or "" for none. */
	const char *screen;
	/* KEY, TOUCH */
	enum triplane_action action;
	/* KEY: Linux's code for it, and that code's name, such as "KEY_UP". */
	int key;
	const char *key_name;
	/* TOUCH: where on `surface`, or where on the panel if that is NULL. */
	struct triplane_surface *surface;
	int x, y;
	/* TOUCH: the reading before calibration, in 65536ths of the device's range. */
	int32_t raw_x, raw_y;
	/* TOUCH: the name of the kept surface that takes it, or "". */
	const char *surface_name;
};

/* Replaces the mask of enum triplane_event_type, at once. */
int triplane_subscribe(struct triplane *triplane, unsigned int events);

/*
 * Asks at once for a key, or TRIPLANE_ALL_KEYS, while `screen` is shown, or always for NULL. Such
 * a key no longer switches screens. A claim on the screen beats one on all; then the newest wins.
 */
int triplane_claim_key(struct triplane *triplane, int key, const char *screen);
int triplane_release_key(struct triplane *triplane, int key, const char *screen);

/*
 * A descriptor for poll() that is readable whenever triplane_next_event() has something to do,
 * even if another call has already read the event. It belongs to the connection. Negative on error.
 */
int triplane_get_fd(struct triplane *triplane);

/*
 * Waits up to `timeout_ms`, or for ever if that is -1. Returns 1 with an event that is valid until
 * the next call, 0 if there was none or a signal came, or an error. Of the events that other calls
 * have read meanwhile, the newest few thousand are kept.
 */
int triplane_next_event(struct triplane *triplane, int timeout_ms,
			const struct triplane_event **event);

#ifdef __cplusplus
}
#endif

#endif
