/* When the panel is dark or dim by itself: while it is idle, and at night. */
#ifndef TRIPLANE_SERVER_BLANKING_H
#define TRIPLANE_SERVER_BLANKING_H

#include "daemon/config/config.h"
#include "daemon/panel/panel.h"
#include "daemon/scene/scene.h"

/* The longest that one urgent notice lights the panel at night. */
#define NIGHT_NOTICE_MS 120000

enum off_reason {
	OFF_REASON_NONE,
	OFF_REASON_COMMAND,
	OFF_REASON_NIGHT,
	OFF_REASON_IDLE,
};

struct blanking {
	struct blanking_config config;
	/* A slow one must be lit for its interval to show anything. */
	struct panel_info panel;

	/* The last time that it was not idle, and the end of a look at night. */
	uint64_t active_ms, look_ends_ms;
	/* As of blanking_apply(). */
	enum off_reason off_reason;
};

void blanking_configure(struct blanking *blanking, const struct blanking_config *config,
			const struct panel_info *panel, uint64_t now_ms);

/* For a key or a touch. */
void blanking_wake(struct blanking *blanking, uint64_t now_ms);

/* Takes the scene's news. `differs` if the picture is another. */
void blanking_note(struct blanking *blanking, unsigned int news, bool differs, uint64_t now_ms);

/* Turns the frame's switches and contrast down. Returns when the result will change, or 0. */
uint64_t blanking_apply(struct blanking *blanking, const struct scene *scene, bool is_night,
			uint64_t now_ms, struct frame *frame);

/* "", "command", "night" or "idle". */
const char *off_reason_name(enum off_reason reason);

#endif
