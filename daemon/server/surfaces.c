/* The requests that stage changes to surfaces, screens and the panel. */
#include "daemon/server/handlers.h"
#include "protocol/checks.h"

/* Room for the "-" and the number that make a name unique. */
#define UNIQUE_SUFFIX_MAX 21

static int read_required_name(char name[NAME_SIZE], struct wire_bytes bytes, const char *what,
			      struct error *error)
{
	return name_read_required(name, bytes.data, bytes.size, what, error);
}

static struct change *find_change(struct session *session, uint16_t id, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, id, error);

	return handle ? stage_change(&session->stage, handle) : NULL;
}

int request_create(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_create *create = &request->create;

	return stage_create(&session->stage, create->id, create->width, create->height, false,
			    error)
		       ? 0
		       : -1;
}

int request_grid(struct session *session, const union wire_message *request, struct error *error)
{
	return stage_create(&session->stage, request->grid.id, 0, 0, true, error) ? 0 : -1;
}

int request_open(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_open *open = &request->open;
	char name[NAME_SIZE];

	if (request_check_flags(open->flags, TRIPLANE_OPEN_GUARDED, error) < 0 ||
	    read_required_name(name, open->name, "a surface's name", error) < 0)
		return -1;
	display_update(&session->server->display);

	const struct handle *handle = stage_open(&session->stage, open->id, name,
						 open->flags & TRIPLANE_OPEN_GUARDED, error);

	if (!handle)
		return -1;
	reply_surface(session, handle->surface, true);
	return 0;
}

int request_close(struct session *session, const union wire_message *request, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, request->close.id, error);

	if (!handle)
		return -1;
	stage_close(&session->stage, handle, request->close.remove);
	return 0;
}

int request_keep(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_keep *keep = &request->keep;
	struct change *change = find_change(session, keep->id, error);

	if (!change || request_check_flags(keep->flags,
					   TRIPLANE_KEEP_EXCLUSIVE | TRIPLANE_KEEP_UNIQUE |
						   TRIPLANE_KEEP_FURTHER_PAGE,
					   error) < 0)
		return -1;
	if ((keep->flags & TRIPLANE_KEEP_UNIQUE) &&
	    request_check_max("the length of a name that is to be made unique", keep->name.size,
			      TRIPLANE_MAX_NAME - UNIQUE_SUFFIX_MAX, error) < 0)
		return -1;
	change->ttl_ms = keep->ttl_ms;
	change->keep_flags = keep->flags;
	return read_required_name(change->name, keep->name, "a surface's name", error);
}

static int set_property(struct change *change, int property, int32_t value, struct error *error)
{
	if (!change || property_check(property, value, error) < 0)
		return -1;
	change->properties.all[property] = value;
	change->property_mask |= 1U << property;
	return 0;
}

int request_move(struct session *session, const union wire_message *request, struct error *error)
{
	struct change *change = find_change(session, request->move.id, error);

	if (set_property(change, PROPERTY_X, request->move.x, error) < 0)
		return -1;
	return set_property(change, PROPERTY_Y, request->move.y, error);
}

int request_set(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_set *set = &request->set;

	if (request_check_max("the property", set->property, TRIPLANE_PROPERTY_QUEUE, error) < 0)
		return -1;
	return set_property(find_change(session, set->id, error), set->property, set->value, error);
}

int request_assign(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_assign *assign = &request->assign;
	struct change *change = find_change(session, assign->id, error);

	if (!change)
		return -1;
	change->assign = true;
	return name_read(change->screen, assign->screen.data, assign->screen.size,
			 "a screen's name", error);
}

int request_annotate(struct session *session, const union wire_message *request,
		     struct error *error)
{
	const struct wire_annotate *annotate = &request->annotate;
	struct handle *handle = stage_find(&session->stage, annotate->id, error);

	if (!handle || request_check_max("the size of the annotation", annotate->data.size,
					 TRIPLANE_MAX_ANNOTATION, error) < 0)
		return -1;
	return stage_annotate(&session->stage, handle, annotate->data.data, annotate->data.size,
			      error);
}

int request_stale(struct session *session, const union wire_message *request, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, request->stale.id, error);

	return handle ? stage_stale(&session->stage, handle, request->stale.after_ms, error) : -1;
}

int request_screen(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_screen *screen = &request->screen;
	struct screen_change change = { .settings = { screen->priority,
						      dwell_clamp(screen->dwell_ms) } };

	if (read_required_name(change.name, screen->name, "a screen's name", error) < 0)
		return -1;
	return stage_screen(&session->stage, &change, error);
}

int request_turn(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_turn *turn = &request->turn;
	struct panel_change *change = &session->stage.panel_change;

	if (request_check_max("the way to switch", turn->how, TRIPLANE_SWITCH_ALARM, error) < 0)
		return -1;
	change->turn = true;
	change->how = turn->how;
	change->screen[0] = '\0';
	if (turn->how != TRIPLANE_SWITCH_PIN && turn->how < TRIPLANE_SWITCH_SHOW)
		return 0;
	return read_required_name(change->screen, turn->screen, "a screen's name", error);
}

static int check_contrast(const struct session *session, uint8_t percent, struct error *error)
{
	const struct panel_info *panel = panel_get_info(session->server->display.panel);

	if (!panel->sets_contrast)
		return error_set_code(
			error, TRIPLANE_ERROR_UNSUPPORTED,
			"software cannot set the contrast of this panel (%s); on an LCD module a "
			"potentiometer sets it, so turn that",
			panel->model);
	if (percent == TRIPLANE_CONTRAST_DEFAULT)
		return 0;
	return request_check_max("the contrast in percent", percent, 100, error);
}

int request_control(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_control *control = &request->control;
	struct panel_change *change = &session->stage.panel_change;

	if (request_check_max("the control", control->control, CONTROLS - 1, error) < 0 ||
	    (control->control == TRIPLANE_CONTROL_CONTRAST &&
	     check_contrast(session, control->on, error) < 0))
		return -1;
	change->controlled[control->control] = true;
	change->values[control->control] = control->on;
	return 0;
}

int request_calibrate(struct session *session, const union wire_message *request,
		      struct error *error)
{
	const struct wire_calibrate *m = &request->calibrate;
	const int32_t matrix[6] = { m->xx, m->xy, m->x0, m->yx, m->yy, m->y0 };
	struct panel_change *change = &session->stage.panel_change;

	if (scene_check_calibration(matrix, error) < 0)
		return -1;
	change->calibrate = true;
	memcpy(change->calibration, matrix, sizeof(matrix));
	return 0;
}
