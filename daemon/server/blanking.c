#include "daemon/server/blanking.h"

void blanking_configure(struct blanking *blanking, const struct blanking_config *config,
			const struct panel_info *panel, uint64_t now_ms)
{
	if (config->after_ms != blanking->config.after_ms)
		blanking->active_ms = now_ms;
	blanking->config = *config;
	blanking->panel = *panel;
}

void blanking_wake(struct blanking *blanking, uint64_t now_ms)
{
	blanking->active_ms = now_ms;
	blanking->look_ends_ms =
		now_ms + blanking->config.night_wake_ms + blanking->panel.interval_ms;
}

void blanking_note(struct blanking *blanking, unsigned int news, bool differs, uint64_t now_ms)
{
	if (news & SCENE_WAKE)
		blanking_wake(blanking, now_ms);
	else if ((news & SCENE_ATTENTION) ||
		 (differs && (news & SCENE_DRAWN) && blanking->config.wake_on_draw))
		blanking->active_ms = now_ms;
}

static uint64_t end_of_light(const struct blanking *blanking, const struct scene *scene)
{
	uint64_t end_ms = blanking->look_ends_ms;

	if (scene->urgent_since_ms)
		end_ms = MAX(end_ms, scene->urgent_since_ms + NIGHT_NOTICE_MS +
					     blanking->panel.interval_ms);
	return end_ms;
}

/* Never brighter than by day. */
static void dim(const struct blanking *blanking, struct frame *frame)
{
	int contrast = blanking->config.night_contrast;
	int by_day = frame->has_contrast ? frame->contrast : blanking->panel.own_contrast;

	frame->backlight = false;
	if (contrast == NIGHT_CONTRAST_OFF || !blanking->panel.sets_contrast || by_day <= contrast)
		return;
	frame->has_contrast = true;
	frame->contrast = (uint8_t)contrast;
}

uint64_t blanking_apply(struct blanking *blanking, const struct scene *scene, bool is_night,
			uint64_t now_ms, struct frame *frame)
{
	const struct blanking_config *config = &blanking->config;
	uint64_t light_ms = end_of_light(blanking, scene);
	uint64_t idle_ms = blanking->active_ms + config->after_ms;
	bool has_alarm = scene->screens.alarm_ends_ms;
	bool is_idle = config->after_ms && now_ms >= idle_ms && !has_alarm;
	bool is_dark = is_night && now_ms >= light_ms && !has_alarm;

	if (is_dark)
		dim(blanking, frame);
	if (!frame->power)
		blanking->off_reason = OFF_REASON_COMMAND;
	else if (is_dark && config->night_contrast == NIGHT_CONTRAST_OFF)
		blanking->off_reason = OFF_REASON_NIGHT;
	else
		blanking->off_reason = is_idle ? OFF_REASON_IDLE : OFF_REASON_NONE;
	frame->power = blanking->off_reason == OFF_REASON_NONE;
	frame->backlight &= frame->power;
	return time_earlier(config->after_ms && now_ms < idle_ms ? idle_ms : 0,
			    is_night && now_ms < light_ms ? light_ms : 0);
}

const char *off_reason_name(enum off_reason reason)
{
	static const char *const names[] = {
		[OFF_REASON_NONE] = "",
		[OFF_REASON_COMMAND] = "command",
		[OFF_REASON_NIGHT] = "night",
		[OFF_REASON_IDLE] = "idle",
	};

	return names[reason];
}
