/* What the daemon does for each request. */
#ifndef TRIPLANE_SERVER_HANDLERS_H
#define TRIPLANE_SERVER_HANDLERS_H

#include "daemon/server/session.h"

/* The request needs more time. It is given to its handler again, with session->progress kept. */
#define REQUEST_UNFINISHED 1

/* Returns 0, -1 or REQUEST_UNFINISHED. */
typedef int request_handler(struct session *session, const union wire_message *request,
			    struct error *error);

/* surfaces.c */
request_handler request_create, request_grid, request_open, request_close, request_keep,
	request_move, request_set, request_assign, request_annotate, request_stale, request_screen,
	request_turn, request_control, request_calibrate;

/* drawing.c */
request_handler request_text, request_clear, request_pixel, request_line, request_polyline,
	request_rect, request_circle, request_pattern, request_bitmap, request_scroll, request_clip,
	request_measure;

/* writing.c */
request_handler request_write, request_feed, request_cursor, request_glyph;

/* readings.c */
request_handler request_put, request_put_details, request_drop, request_readings;

/* questions.c */
request_handler request_list, request_stats, request_layers, request_fonts, request_screenshot,
	request_pace;

/* events.c and routing.c */
request_handler request_subscribe, request_claim;

/* Fails for a value above `max`. `what` is such as "the ink". */
int request_check_max(const char *what, unsigned int value, unsigned int max, struct error *error);

/* Fails for a flag that this version does not know. */
int request_check_flags(unsigned int flags, unsigned int known, struct error *error);

/* Fails for a text longer than limits.text. */
int request_check_text(const struct session *session, struct wire_bytes text, struct error *error);

void reply_surface(struct session *session, const struct surface *surface, bool with_annotation);

#endif
