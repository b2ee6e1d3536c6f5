/* Reads the state file, trusting none of it. */
#include <unistr.h>
#include <zlib.h>

#include "daemon/draw/draw.h"
#include "daemon/state/format.h"
#include "daemon/state/records.h"

struct reader {
	struct scene *scene;
	struct fonts *fonts;
	struct moment now;
	/* How long ago the file was written. */
	uint64_t away_ms;
	/* The last that was read. */
	struct surface *surface;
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
		return error_set(reader->error, "out of memory");
	screen->priority = saved->priority;
	screen->dwell_ms = saved->dwell_ms;
	return 0;
}

static int fill_surface(struct reader *reader, struct surface *surface,
			const struct wire_saved_surface *saved)
{
	struct scene *scene = reader->scene;
	char screen[NAME_SIZE];

	surface->properties =
		(union properties){ { saved->z, saved->blend, saved->visible, saved->blink,
				      saved->input, saved->queue, saved->x, saved->y } };
	for (int i = 0; i < PROPERTIES; i++)
		if (property_check(i, surface->properties.all[i], reader->error) < 0)
			return -1;
	if (read_name(reader, surface->name, saved->name) < 0 ||
	    read_name(reader, surface->maker.owner, saved->owner) < 0 ||
	    read_name(reader, surface->maker.client, saved->client) < 0 ||
	    read_name(reader, screen, saved->screen) < 0)
		return -1;
	if (!surface->name[0] || scene_find(scene, surface->name) || saved->id - 1 > INT64_MAX ||
	    saved->annotation.size > TRIPLANE_MAX_ANNOTATION ||
	    (screen[0] && !screens_find(&scene->screens, screen)))
		return broken(reader, "a surface");
	if (!buffer_append(&surface->annotation, saved->annotation.data, saved->annotation.size))
		return error_set(reader->error, "out of memory");

	surface->id = saved->id;
	scene->last_surface_id = MAX(scene->last_surface_id, saved->id);
	if (saved->ttl_ms && saved->ttl_running)
		surface->expires_ms = reader->now.monotonic_ms + saved->ttl_ms -
				      MIN(reader->away_ms, saved->ttl_ms);
	else
		surface->ttl_ms = saved->ttl_ms;
	scene_assign(surface, screens_find(&scene->screens, screen));
	scene_place(scene, surface);
	return 0;
}

static int read_surface(struct reader *reader, const struct wire_saved_surface *saved)
{
	struct surface *surface =
		scene_create_surface(reader->scene, saved->width, saved->height, saved->grid,
				     &(struct identity){ 0 }, reader->error);

	if (!surface)
		return -1;

	int result = fill_surface(reader, surface, saved);

	reader->surface = result == 0 ? surface : NULL;
	scene_release_surface(reader->scene, surface);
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

/* The panel may now be one with cells of another height: a glyph is then cut or padded. */
static int read_glyph(struct reader *reader, struct grid *grid,
		      const struct wire_saved_glyph *glyph)
{
	uint8_t packed[sizeof(grid->glyphs[0].packed)] = { 0 };

	memcpy(packed, glyph->bits.data, MIN(glyph->bits.size, sizeof(packed)));
	return grid && grid_define(grid, glyph->index, glyph->span, packed)
		       ? 0
		       : broken(reader, "a glyph");
}

static int read_cells(struct reader *reader, struct grid *grid, const struct wire_saved_cells *row)
{
	if (!grid || row->cells.size % STATE_CELL_SIZE)
		return broken(reader, "a row of text");

	int columns = (int)MIN(row->cells.size / STATE_CELL_SIZE, (size_t)grid->columns);

	for (int column = 0; column < columns; column++) {
		const char *cell = row->cells.data + column * STATE_CELL_SIZE;
		uint8_t utf8[6];
		int size = u8_uctomb(utf8, (ucs4_t)wire_load(cell, 4), sizeof(utf8));

		if (size < 0)
			return broken(reader, "a character");
		/* This fails if the font has gone, which is no reason to lose the other surfaces.
		 */
		if (cell[4] && grid_write(grid, reader->fonts, column, row->row, (char *)utf8, size,
					  cell[5] ? GRID_INVERSE : 0, reader->error) < 0)
			break;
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

static int read_record(struct reader *reader, const uint8_t *bytes)
{
	const struct wire_layout *layout = state_record_layout(bytes[0]);
	struct content content = reader->surface ? reader->surface->content : (struct content){ 0 };
	union state_record record;

	if (!layout)
		return 0;
	if (wire_decode(layout, bytes, &record))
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
	default:
		return read_cursor(reader, content.grid, &record.saved_cursor);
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
	screens_prune(&scene->screens);
	return 0;
}
