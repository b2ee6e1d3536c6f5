/* Reads the state file, trusting none of it. */
#include <math.h>
#include <unistr.h>
#include <zlib.h>

#include "daemon/draw/draw.h"
#include "daemon/state/format.h"
#include "daemon/state/records.h"
#include "protocol/checks.h"

struct reader {
	struct scene *scene;
	struct fonts *fonts;
	struct moment now;
	/* How long ago the file was written. */
	uint64_t away_ms;
	/* Whether the screens have `has_defaults`. */
	bool settings_by_owner;
	/* The last that was read. */
	struct surface *surface;
	/* For the next reading, or all zeros. */
	struct wire_saved_details details;
	struct error *error;
};

static int broken(struct reader *reader, const char *what)
{
	return error_set(reader->error, "%s makes no sense", what);
}

static int read_name(struct reader *reader, char name[NAME_SIZE], struct wire_bytes bytes)
{
	return name_read(name, bytes.data, bytes.size, "a name", reader->error);
}

static struct owner *read_owner(struct reader *reader, struct wire_bytes bytes)
{
	char name[NAME_SIZE];

	if (read_name(reader, name, bytes) < 0)
		return NULL;
	return owners_get(&reader->scene->owners, name, reader->error);
}

static int read_header(struct reader *reader, const struct wire_saved_header *header)
{
	if (header->version != STATE_VERSION)
		return error_set(reader->error,
				 "its format is version %u, and this release reads %d",
				 header->version, STATE_VERSION);
	reader->away_ms = reader->now.wall_ms - MIN(header->wall_ms, reader->now.wall_ms);
	return 0;
}

static int read_panel(struct reader *reader, const struct wire_saved_panel *panel)
{
	struct scene *scene = reader->scene;

	if (panel->calibration.size != sizeof(scene->calibration))
		return broken(reader, "the calibration");
	for (size_t i = 0; i < ARRAY_SIZE(scene->calibration); i++)
		scene->calibration[i] = (int32_t)wire_load(panel->calibration.data + 4 * i, 4);
	/* An earlier release stored a calibration without checking it. */
	if (scene_check_calibration(scene->calibration, reader->error) < 0)
		memset(scene->calibration, 0, sizeof(scene->calibration));
	if (panel->has_contrast)
		scene->contrast = MIN(panel->contrast, 100);
	scene->backlight = panel->backlight;
	scene->power = panel->power;
	return read_name(reader, scene->screens.pin, panel->pin);
}

static int read_screen(struct reader *reader, const struct wire_saved_screen *saved)
{
	char name[NAME_SIZE];

	if (read_name(reader, name, saved->name) < 0 || !name[0])
		return broken(reader, "a screen's name");

	struct screen *screen = screens_get(&reader->scene->screens, name);

	if (!screen)
		return error_out_of_memory(reader->error, "the state");
	screen->settings =
		(struct screen_settings){ saved->priority, dwell_clamp(saved->dwell_ms) };
	if (saved->has_defaults)
		screen->defaults = (struct screen_settings){ saved->default_priority,
							     dwell_clamp(saved->default_dwell_ms) };
	reader->settings_by_owner = saved->has_defaults;
	return 0;
}

static int join_screen(struct reader *reader, struct surface *surface, const char *name,
		       const struct wire_saved_surface *saved)
{
	struct screen_user *user =
		screens_join(&reader->scene->screens, name, surface->owner, reader->error);

	if (!user)
		return -1;
	user->has_settings = saved->has_settings || !reader->settings_by_owner;
	user->settings =
		reader->settings_by_owner
			? (struct screen_settings){ saved->priority, dwell_clamp(saved->dwell_ms) }
			: user->screen->settings;
	scene_assign(surface, user);
	return 0;
}

/* On the monotonic clock, a time that was `left_ms` away when the file was written. */
static uint64_t resume(const struct reader *reader, uint32_t left_ms)
{
	return reader->now.monotonic_ms + left_ms - MIN(reader->away_ms, left_ms);
}

static int fill_surface(struct reader *reader, struct surface *surface,
			const struct wire_saved_surface *saved)
{
	struct scene *scene = reader->scene;
	char name[NAME_SIZE], screen[NAME_SIZE];

	surface->properties =
		(union properties){ { saved->z, saved->blend, saved->visible, saved->blink,
				      saved->input, saved->queue, saved->x, saved->y } };
	for (int i = 0; i < PROPERTIES; i++)
		if (property_check(i, surface->properties.all[i], reader->error) < 0)
			return -1;
	if (read_name(reader, name, saved->name) < 0 ||
	    read_name(reader, surface->client, saved->client) < 0 ||
	    read_name(reader, screen, saved->screen) < 0)
		return -1;
	if (!name[0] || scene_find(scene, name) || saved->id - 1 > INT64_MAX ||
	    saved->annotation.size > TRIPLANE_MAX_ANNOTATION ||
	    (screen[0] && !screens_find(&scene->screens, screen)))
		return broken(reader, "a surface");
	if (!buffer_append(&surface->annotation, saved->annotation.data, saved->annotation.size))
		return error_out_of_memory(reader->error, "the state");

	surface->id = saved->id;
	scene->last_surface_id = MAX(scene->last_surface_id, saved->id);
	if (saved->ttl_ms && saved->ttl_running)
		surface->expires_ms = resume(reader, saved->ttl_ms);
	else
		surface->ttl_ms = saved->ttl_ms;
	if (screen[0] && join_screen(reader, surface, screen, saved) < 0)
		return -1;
	scene_place(scene, surface);
	scene_name(scene, surface, name);
	return 0;
}

static int read_surface(struct reader *reader, const struct wire_saved_surface *saved)
{
	struct owner *owner = read_owner(reader, saved->owner);
	struct surface *surface =
		owner ? scene_create_surface(reader->scene, saved->width, saved->height,
					     saved->grid, owner, reader->error)
		      : NULL;

	owner_release(owner);
	if (!surface)
		return -1;

	int result = fill_surface(reader, surface, saved);

	reader->surface = result == 0 ? surface : NULL;
	scene_release_surface(surface);
	return result;
}

static int read_rows(struct reader *reader, struct bitmap *bitmap,
		     const struct wire_saved_rows *rows)
{
	if (!bitmap || rows->bits.size != DIV_ROUND_UP((size_t)bitmap->width, 8) * rows->count)
		return broken(reader, "a surface's picture");

	struct canvas canvas = canvas_whole(bitmap);

	draw_packed(&canvas, (struct rect){ 0, rows->top, bitmap->width, rows->count },
		    (const uint8_t *)rows->bits.data, INK_SET);
	return 0;
}

static int read_stale(struct reader *reader, const struct bitmap *like,
		      const struct wire_saved_stale *saved)
{
	if (!like || saved->bits.size != bitmap_packed_size(like))
		return broken(reader, "a surface's picture for when it is stale");

	struct bitmap *picture = bitmap_create(like->width, like->height);

	if (!picture)
		return error_out_of_memory(reader->error, "the state");
	bitmap_unpack(picture, (const uint8_t *)saved->bits.data);
	surface_set_stale(reader->surface, picture, resume(reader, saved->after_ms));
	return 0;
}

/* The panel may now have cells of another height. The grid keeps the rows that it cannot show. */
static int read_glyph(struct reader *reader, struct grid *grid,
		      const struct wire_saved_glyph *glyph)
{
	uint8_t packed[sizeof(grid->glyphs[0].packed)] = { 0 };

	memcpy(packed, glyph->bits.data, MIN(glyph->bits.size, sizeof(packed)));
	if (!grid || !grid_define(grid, glyph->index, glyph->span, packed))
		return broken(reader, "a glyph");
	memcpy(grid->glyphs[glyph->index].packed, packed, sizeof(packed));
	return 0;
}

/* Cells outside the panel are kept in the order of their rows. */
static int keep_outside(struct reader *reader, const struct outside_cell *cell)
{
	struct buffer *cells = &reader->surface->outside_cells;

	if (cells->size &&
	    ((struct outside_cell *)(void *)(cells->data + cells->size))[-1].row > cell->row)
		return broken(reader, "the order of the rows of text");
	if (!buffer_append(cells, cell, sizeof(*cell)))
		return error_out_of_memory(reader->error, "the state");
	return 0;
}

static int read_cell(struct reader *reader, struct grid *grid, const struct outside_cell *saved)
{
	const struct grid_cell *cell = &saved->cell;
	bool inside =
		saved->row < grid->rows && saved->column + MAX(cell->span, 1) <= grid->columns;
	uint8_t utf8[6];
	int size = u8_uctomb(utf8, cell->code, sizeof(utf8));

	if (size < 0 || cell->span > 2)
		return broken(reader, "a character");
	if (cell->code == ' ' && !cell->inverse)
		return 0;
	/* Writing fails if the font has gone. The text is then kept for when it is back. */
	if (inside &&
	    (!cell->span || grid_write(grid, reader->fonts, saved->column, saved->row, (char *)utf8,
				       size, cell->inverse ? GRID_INVERSE : 0, reader->error) == 0))
		return 0;
	return keep_outside(reader, saved);
}

static int read_cells(struct reader *reader, struct grid *grid, const struct wire_saved_cells *row)
{
	size_t columns = row->cells.size / STATE_CELL_SIZE;

	if (!grid || row->cells.size % STATE_CELL_SIZE || columns > STATE_GRID_SIDE_MAX ||
	    row->row >= STATE_GRID_SIDE_MAX)
		return broken(reader, "a row of text");
	for (size_t column = 0; column < columns; column++) {
		const char *bytes = row->cells.data + column * STATE_CELL_SIZE;
		const struct outside_cell cell = {
			column, row->row, { wire_load(bytes, 4), (uint8_t)bytes[4], bytes[5] }
		};

		if (read_cell(reader, grid, &cell) < 0)
			return -1;
	}
	return 0;
}

static int read_cursor(struct reader *reader, struct grid *grid,
		       const struct wire_saved_cursor *cursor)
{
	if (!grid || cursor->shape > GRID_CURSOR_BLOCK)
		return broken(reader, "a cursor");
	grid->cursor =
		(struct grid_cursor){ cursor->column, cursor->row, cursor->shape, cursor->blink };
	return 0;
}

/* The requests that would make it. They check every field. */
static int stage_reading(struct reader *reader, struct reading_drafts *drafts, struct owner *owner,
			 const struct wire_saved_reading *saved)
{
	const struct wire_saved_details *details = &reader->details;
	unsigned int given = (PUT_ALL_OPTIONS & WIRE_PUT_DETAILS) | TRIPLANE_PUT_TTL |
			     (details->no_label ? TRIPLANE_PUT_NO_LABEL : 0);
	uint64_t ttl_ms = details->ttl_ms;

	if (drafts_put(drafts, owner,
		       WIRE(put, .name = saved->name, .given = TRIPLANE_PUT_REPEATED - 1,
			    .value = details->opcode ? details->text : saved->value,
			    .label = saved->label, .unit = saved->unit, .icon = saved->icon,
			    .style = details->opcode ? details->style : saved->style,
			    .min = saved->min, .max = saved->max, .screen = saved->screen,
			    .stale_ms = saved->stale_ms),
		       reader->error) < 0)
		return -1;
	if (!details->opcode)
		return 0;
	if (drafts_put_details(drafts, owner,
			       WIRE(put_details, .name = saved->name, .given = given,
				    .multiply = details->multiply, .decimals = details->decimals,
				    .words = details->words, .warn = details->warn,
				    .critical = details->critical, .level = details->level,
				    .span_ms = details->span_ms,
				    .ttl_ms = ttl_ms ? ttl_ms - reader->away_ms : 0),
			       reader->error) < 0)
		return -1;
	return read_name(reader, list_first(&drafts->list, struct reading, link)->value.limit_unit,
			 details->limit_unit);
}

static int put_reading(struct reader *reader, struct owner *owner,
		       const struct wire_saved_reading *saved)
{
	struct readings *readings = &reader->scene->readings;
	struct reading_drafts drafts = { .count = 0 };

	list_init(&drafts.list);
	if (saved->id <= readings->last_id || saved->id > INT64_MAX || saved->min >= saved->max)
		return broken(reader, "a reading");
	if (stage_reading(reader, &drafts, owner, saved) < 0) {
		drafts_discard(&drafts);
		return -1;
	}
	readings->last_id = saved->id - 1;
	readings_apply(readings, owner, &drafts, reader->now.monotonic_ms);
	return readings->last_id == saved->id ? 0 : broken(reader, "a reading's name");
}

static int read_history(struct reader *reader, struct reading *reading,
			const struct wire_saved_reading *saved)
{
	struct history *history = &reading->history;
	struct wire_bytes unit = saved->history_unit;

	if (saved->history.size % sizeof(double) || saved->history.size > HISTORY_BYTES ||
	    unit.size > NUMBER_MAX_UNIT ||
	    (history->span_ms &&
	     (saved->history.size != HISTORY_BYTES || reader->details.phase >= history->span_ms)))
		return broken(reader, "a reading's history");
	history->count = saved->history.size / sizeof(double);
	for (size_t i = 0; i < history->count; i++) {
		double number = wire_load_f64(saved->history.data + i * sizeof(double));

		history->numbers[i] = isfinite(number) ? number : NAN;
	}
	history->age_ms = saved->age_ms;
	history->phase = reader->details.phase;
	history->samples =
		isnan(history->numbers[TRIPLANE_MAX_HISTORY - 1]) ? 0 : reader->details.samples;
	return read_name(reader, reading->value.history_unit, unit);
}

static int restore_reading(struct reader *reader, const struct wire_saved_reading *saved)
{
	struct owner *owner = read_owner(reader, saved->owner);
	int result = owner ? put_reading(reader, owner, saved) : -1;

	owner_release(owner);
	if (result < 0)
		return -1;
	if (saved->age_ms > INT64_MAX / 2)
		return broken(reader, "a reading's age");

	struct reading *reading =
		CONTAINER_OF(reader->scene->readings.list.previous, struct reading, link);

	reading->put_ms -= (int64_t)saved->age_ms;
	reading->put_wall_ms = saved->put_wall_ms;
	reading->restored_ms = reader->now.monotonic_ms;
	/* A restart is no new alarm. */
	reading->alarm.count = 0;
	return read_history(reader, reading, saved);
}

static int read_reading(struct reader *reader, const struct wire_saved_reading *saved)
{
	bool has_expired = reader->details.ttl_ms && reader->details.ttl_ms <= reader->away_ms;
	int result = has_expired ? 0 : restore_reading(reader, saved);

	reader->details = (struct wire_saved_details){ 0 };
	return result;
}

static int read_record(struct reader *reader, const uint8_t *bytes)
{
	const struct wire_schema *schema = state_record_schema(bytes[0]);
	struct content content = reader->surface ? reader->surface->content : (struct content){ 0 };
	union state_record record;

	if (!schema)
		return 0;
	if (wire_decode(schema, bytes, &record))
		return broken(reader, "a record");

	switch (bytes[0]) {
	case WIRE_saved_header:
		return read_header(reader, &record.saved_header);
	case WIRE_saved_panel:
		return read_panel(reader, &record.saved_panel);
	case WIRE_saved_screen:
		return read_screen(reader, &record.saved_screen);
	case WIRE_saved_surface:
		return read_surface(reader, &record.saved_surface);
	case WIRE_saved_rows:
		return read_rows(reader, content.bitmap, &record.saved_rows);
	case WIRE_saved_glyph:
		return read_glyph(reader, content.grid, &record.saved_glyph);
	case WIRE_saved_cells:
		return read_cells(reader, content.grid, &record.saved_cells);
	case WIRE_saved_cursor:
		return read_cursor(reader, content.grid, &record.saved_cursor);
	case WIRE_saved_stale:
		return read_stale(reader, content.bitmap, &record.saved_stale);
	case WIRE_saved_details:
		reader->details = record.saved_details;
		return 0;
	default:
		return read_reading(reader, &record.saved_reading);
	}
}

static int read_file(struct reader *reader, const uint8_t *data, size_t size)
{
	if (size <= STATE_MAGIC_SIZE + STATE_CHECKSUM_SIZE ||
	    memcmp(data, STATE_MAGIC, STATE_MAGIC_SIZE) != 0 ||
	    data[STATE_MAGIC_SIZE] != WIRE_saved_header)
		return error_set(reader->error, "it does not start like a state file");
	size -= STATE_CHECKSUM_SIZE;
	if (wire_load(data + size, STATE_CHECKSUM_SIZE) != crc32_z(0, data, size))
		return error_set(reader->error, "its checksum is wrong");

	for (size_t at = STATE_MAGIC_SIZE; at < size; at += wire_record_size(data + at)) {
		if (size - at < WIRE_HEADER_SIZE || size - at < wire_record_size(data + at))
			return broken(reader, "the length of a record");
		if (read_record(reader, data + at) < 0)
			return -1;
	}
	return 0;
}

int state_decode(struct scene *scene, struct fonts *fonts, struct moment now, const uint8_t *data,
		 size_t size, struct error *error)
{
	struct reader reader = { .scene = scene, .fonts = fonts, .now = now, .error = error };
	const struct scene empty = *scene;

	if (read_file(&reader, data, size) < 0) {
		scene_finish(scene);
		*scene = empty;
		return -1;
	}
	scene_stack(scene);
	screens_refresh(&scene->screens);
	return 0;
}
