/* Writes the state file. */
#include <stdlib.h>
#include <zlib.h>

#include "daemon/state/format.h"
#include "daemon/state/records.h"

/* Of the widest surface, these stay far below the size of a record. */
#define BAND_ROWS 256

const struct wire_layout *state_record_layout(uint8_t opcode)
{
	WIRE_DESCRIBE(STATE_RECORDS, opcode)
}

static bool put(struct buffer *out, const void *record)
{
	return wire_append(out, state_record_layout(*(const uint8_t *)record), record);
}

static bool put_bitmap(struct buffer *out, const struct bitmap *bitmap)
{
	size_t stride = DIV_ROUND_UP((size_t)bitmap->width, 8);
	uint8_t *packed = malloc(bitmap_packed_size(bitmap));
	bool ok = packed != NULL;

	if (ok)
		bitmap_pack(bitmap, packed);
	for (int top = 0; ok && top < bitmap->height; top += BAND_ROWS) {
		int count = MIN(BAND_ROWS, bitmap->height - top);

		ok = put(out, WIRE(saved_rows, .top = top, .count = count,
				   .bits = { (char *)packed + stride * top, stride * count }));
	}
	free(packed);
	return ok;
}

static bool put_cells(struct buffer *out, const struct grid *grid)
{
	size_t size = (size_t)grid->columns * STATE_CELL_SIZE;
	char *bytes = malloc(size);
	bool ok = bytes != NULL;

	for (int row = 0; ok && row < grid->rows; row++) {
		const struct grid_cell *cell = &grid->cells[row * grid->columns];

		for (size_t at = 0; at < size; at += STATE_CELL_SIZE, cell++) {
			wire_store(bytes + at, 4, cell->code);
			bytes[at + 4] = (char)cell->span;
			bytes[at + 5] = cell->inverse;
		}
		ok = put(out, WIRE(saved_cells, .row = row, .cells = { bytes, size }));
	}
	free(bytes);
	return ok;
}

static bool put_grid(struct buffer *out, const struct grid *grid)
{
	const struct grid_cursor *cursor = &grid->cursor;

	for (int i = 0; i < GRID_GLYPHS; i++) {
		const struct grid_glyph *glyph = &grid->glyphs[i];
		struct wire_bytes bits = { (const char *)glyph->packed,
					   glyph->span * grid->cell_height };

		if (glyph->span &&
		    !put(out, WIRE(saved_glyph, .index = i, .span = glyph->span, .bits = bits)))
			return false;
	}
	return put_cells(out, grid) &&
	       put(out, WIRE(saved_cursor, .column = cursor->column, .row = cursor->row,
			     .shape = cursor->shape, .blink = cursor->blink));
}

static bool put_surface(struct buffer *out, const struct surface *surface, uint64_t now_ms)
{
	const union properties *properties = &surface->properties;
	const struct grid *grid = surface->content.grid;
	struct rect rect = surface_rect(surface);
	const struct wire_saved_surface record = {
		.opcode = WIRE_saved_surface,
		.id = surface->id,
		.name = wire_string(surface->name),
		.owner = wire_string(surface->maker.owner),
		.client = wire_string(surface->maker.client),
		.screen = wire_string(surface->screen ? surface->screen->name : ""),
		.grid = grid != NULL,
		.width = rect.width,
		.height = rect.height,
		.x = rect.x,
		.y = rect.y,
		.z = properties->z,
		.blend = properties->blend,
		.visible = properties->visible,
		.blink = properties->blink,
		.input = properties->input,
		.queue = properties->queue,
		.ttl_ms = surface_ttl_ms(surface, now_ms),
		/* A notice is owed its time on the glass, however long the daemon is away. */
		.ttl_running = !properties->queue,
		.annotation = { (const char *)surface->annotation.data, surface->annotation.size },
	};

	return put(out, &record) &&
	       (grid ? put_grid(out, grid) : put_bitmap(out, surface->content.bitmap));
}

static bool put_panel(struct buffer *out, const struct scene *scene)
{
	char calibration[sizeof(scene->calibration)];

	for (size_t i = 0; i < ARRAY_SIZE(scene->calibration); i++)
		wire_store(calibration + 4 * i, 4, (uint32_t)scene->calibration[i]);
	return put(out, WIRE(saved_panel, .backlight = scene->backlight, .power = scene->power,
			     .pin = wire_string(scene->screens.pin),
			     .calibration = { calibration, sizeof(calibration) }));
}

bool state_encode(const struct scene *scene, struct moment now, struct buffer *out)
{
	uint8_t checksum[STATE_CHECKSUM_SIZE];
	bool ok = buffer_append(out, STATE_MAGIC, STATE_MAGIC_SIZE) &&
		  put(out, WIRE(saved_header, .version = STATE_VERSION, .wall_ms = now.wall_ms)) &&
		  put_panel(out, scene);

	list_for_each(struct screen, screen, &scene->screens.list, link)
		ok = ok &&
		     put(out, WIRE(saved_screen, .name = wire_string(screen->name),
				   .priority = screen->priority, .dwell_ms = screen->dwell_ms));
	list_for_each(struct surface, surface, &scene->surfaces, link)
		ok = ok &&
		     (!surface_is_kept(surface) || put_surface(out, surface, now.monotonic_ms));
	if (!ok)
		return false;
	wire_store(checksum, sizeof(checksum), crc32_z(0, out->data, out->size));
	return buffer_append(out, checksum, sizeof(checksum));
}
