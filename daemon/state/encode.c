/* Writes the state file. */
#include <stdlib.h>
#include <zlib.h>

#include "daemon/state/format.h"
#include "daemon/state/records.h"

/* Of the widest surface, these stay far below the size of a record. */
#define BAND_ROWS 256

const struct wire_schema *state_record_schema(uint8_t opcode)
{
	WIRE_DESCRIBE(STATE_RECORDS, opcode)
}

static bool put(struct buffer *out, const void *record)
{
	return wire_append(out, state_record_schema(*(const uint8_t *)record), record);
}

struct shared_picture {
	/* Where among the records it belongs. */
	size_t offset;
	struct bitmap *bitmap;
	/* 0 unless it is the picture for when the surface is stale. */
	uint32_t stale_after_ms;
};

static bool share_picture(struct saved_state *saved, struct bitmap *bitmap, uint32_t stale_after_ms)
{
	struct shared_picture picture = { saved->records.size, bitmap, stale_after_ms };

	return buffer_append(&saved->pictures, &picture, sizeof(picture)) && bitmap_share(bitmap);
}

static bool put_rows(struct buffer *out, const struct bitmap *bitmap, const char *packed)
{
	size_t stride = DIV_ROUND_UP((size_t)bitmap->width, 8);
	bool ok = true;

	for (int top = 0; ok && top < bitmap->height; top += BAND_ROWS) {
		int count = MIN(BAND_ROWS, bitmap->height - top);

		ok = put(out, WIRE(saved_rows, .top = top, .count = count,
				   .bits = { packed + stride * top, stride * count }));
	}
	return ok;
}

static bool put_picture(struct buffer *out, const struct shared_picture *picture)
{
	size_t size = bitmap_packed_size(picture->bitmap);
	char *packed = malloc(size);

	if (!packed)
		return false;
	bitmap_pack(picture->bitmap, (uint8_t *)packed);

	bool ok = picture->stale_after_ms
			  ? put(out, WIRE(saved_stale, .after_ms = picture->stale_after_ms,
					  .bits = { packed, size }))
			  : put_rows(out, picture->bitmap, packed);

	free(packed);
	return ok;
}

static void pack_cell(char *bytes, struct grid_cell cell)
{
	wire_store(bytes, 4, cell.code);
	bytes[4] = (char)cell.span;
	bytes[5] = cell.inverse;
}

/* A row is longer than the grid's, or is there at all, only where it has cells outside. */
static bool put_cells(struct buffer *out, const struct grid *grid, const struct buffer *outside)
{
	const struct outside_cell *next = (const void *)outside->data;
	size_t left = outside->size / sizeof(*next);
	struct buffer row = { 0 };
	bool ok = true;

	for (int y = 0; ok && (y < grid->rows || left); y++) {
		int inside = y < grid->rows ? grid->columns : 0, columns = inside;
		size_t count = 0;

		for (; count < left && next[count].row == y; count++)
			columns = MAX(columns, next[count].column + 1);

		char *bytes = (char *)buffer_reserve(&row, (size_t)columns * STATE_CELL_SIZE);

		if (!bytes)
			ok = false;
		for (int x = 0; ok && x < columns; x++)
			pack_cell(bytes + x * STATE_CELL_SIZE,
				  x < inside ? grid->cells[y * grid->columns + x]
					     : (struct grid_cell){ .code = ' ', .span = 1 });
		/* A wide character that the edge cuts is a blank inside, until that is written. */
		for (; ok && count; count--, left--, next++)
			if (next->column >= inside ||
			    grid->cells[y * grid->columns + next->column].code == ' ')
				pack_cell(bytes + next->column * STATE_CELL_SIZE, next->cell);
		ok = ok && put(out, WIRE(saved_cells, .row = y,
					 .cells = { bytes, (size_t)columns * STATE_CELL_SIZE }));
	}
	buffer_finish(&row);
	return ok;
}

static bool put_grid(struct buffer *out, const struct grid *grid, const struct buffer *outside)
{
	const struct grid_cursor *cursor = &grid->cursor;

	for (int i = 0; i < GRID_GLYPHS; i++) {
		const struct grid_glyph *glyph = &grid->glyphs[i];
		struct wire_bytes bits = { (const char *)glyph->packed,
					   glyph->span * GRID_CELL_HEIGHT_MAX };

		if (glyph->span &&
		    !put(out, WIRE(saved_glyph, .index = i, .span = glyph->span, .bits = bits)))
			return false;
	}
	return put_cells(out, grid, outside) &&
	       put(out, WIRE(saved_cursor, .column = cursor->column, .row = cursor->row,
			     .shape = cursor->shape, .blink = cursor->blink));
}

static bool put_surface(struct saved_state *saved, const struct surface *surface, uint64_t now_ms)
{
	const union properties *properties = &surface->properties;
	const struct grid *grid = surface->content.grid;
	const struct screen_user *user = surface->on_screen;
	struct rect rect = surface_rect(surface);
	const struct wire_saved_surface record = {
		.opcode = WIRE_saved_surface,
		.id = surface->id,
		.name = wire_string(surface->name),
		.owner = wire_string(surface->owner->name),
		.client = wire_string(surface->client),
		.screen = wire_string(surface_screen_name(surface)),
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
		/* A notice gets its whole time on the panel, however long the daemon is away. */
		.ttl_running = !properties->queue,
		.annotation = { (const char *)surface->annotation.data, surface->annotation.size },
		.has_settings = user && user->has_settings,
		.priority = user ? user->settings.priority : 0,
		.dwell_ms = user ? user->settings.dwell_ms : 0,
	};

	if (!put(&saved->records, &record))
		return false;
	if (grid)
		return put_grid(&saved->records, grid, &surface->outside_cells);
	return share_picture(saved, surface->content.bitmap, 0) &&
	       (!surface->stale_picture ||
		share_picture(saved, surface->stale_picture,
			      MAX(surface->stale_at_ms, now_ms + 1) - now_ms));
}

static bool put_screen(struct buffer *out, const struct screen *screen)
{
	return put(out, WIRE(saved_screen, .name = wire_string(screen->name),
			     .priority = screen->settings.priority,
			     .dwell_ms = screen->settings.dwell_ms, .has_defaults = true,
			     .default_priority = screen->defaults.priority,
			     .default_dwell_ms = screen->defaults.dwell_ms));
}

static bool put_details(struct buffer *out, const struct reading *reading,
			const struct reading_report *report)
{
	const struct meaning *meaning = &reading->value.meaning;

	return put(out,
		   WIRE(saved_details, .text = wire_string(reading->value.text),
			.style = meaning->style, .no_label = reading->no_label,
			.multiply = meaning->multiply, .decimals = (uint8_t)meaning->decimals,
			.words = wire_string(meaning->words), .warn = wire_string(meaning->warn),
			.critical = wire_string(meaning->critical), .level = meaning->level,
			.span_ms = meaning->span_ms, .ttl_ms = report->ttl_ms,
			.phase = report->history.phase, .samples = report->history.samples,
			.limit_unit = wire_string(reading->value.limit_unit)));
}

static bool put_reading(struct buffer *out, const struct reading *reading, struct moment now)
{
	const struct meaning *meaning = &reading->value.meaning;
	struct reading_report report;
	char numbers[HISTORY_BYTES];

	reading_report(&report, reading, now.monotonic_ms, now.wall_ms);
	if (report.has_details && !put_details(out, reading, &report))
		return false;
	return put(
		out,
		WIRE(saved_reading, .id = reading->id, .name = wire_string(reading->name),
		     .owner = wire_string(reading->owner->name), .age_ms = report.age_ms,
		     .value = wire_string(report.plain_value), .label = wire_string(reading->label),
		     .unit = wire_string(meaning->unit), .icon = wire_string(reading->icon),
		     .style = report.plain_style, .min = meaning->min, .max = meaning->max,
		     .screen = wire_string(reading->screen), .stale_ms = meaning->stale_ms,
		     .history_unit = wire_string(reading->value.history_unit),
		     .history = history_pack(&report.history, numbers),
		     .put_wall_ms = reading->put_wall_ms
					    ? reading->put_wall_ms
					    : now.wall_ms - MIN(report.age_ms, now.wall_ms - 1)));
}

static bool put_panel(struct buffer *out, const struct scene *scene)
{
	char calibration[sizeof(scene->calibration)];

	for (size_t i = 0; i < ARRAY_SIZE(scene->calibration); i++)
		wire_store(calibration + 4 * i, 4, (uint32_t)scene->calibration[i]);
	return put(out, WIRE(saved_panel, .backlight = scene->backlight, .power = scene->power,
			     .pin = wire_string(scene->screens.pin),
			     .calibration = { calibration, sizeof(calibration) },
			     .has_contrast = scene->contrast != TRIPLANE_CONTRAST_DEFAULT,
			     .contrast = scene->contrast));
}

bool saved_state_take(struct saved_state *saved, const struct scene *scene, struct moment now)
{
	struct buffer *out = &saved->records;
	bool ok = buffer_append(out, STATE_MAGIC, STATE_MAGIC_SIZE) &&
		  put(out, WIRE(saved_header, .version = STATE_VERSION, .wall_ms = now.wall_ms)) &&
		  put_panel(out, scene);

	list_for_each(struct screen, screen, &scene->screens.list, link)
		ok = ok && put_screen(out, screen);
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface_is_kept(surface))
			ok = ok && put_surface(saved, surface, now.monotonic_ms);
	list_for_each(struct reading, reading, &scene->readings.list, link)
		ok = ok && put_reading(out, reading, now);
	return ok;
}

void saved_state_finish(struct saved_state *saved)
{
	const struct shared_picture *pictures = (const void *)saved->pictures.data;

	for (size_t i = 0; i < saved->pictures.size / sizeof(*pictures); i++)
		bitmap_destroy(pictures[i].bitmap);
	buffer_finish(&saved->pictures);
	buffer_finish(&saved->records);
}

bool saved_state_encode(const struct saved_state *saved, struct buffer *out)
{
	const struct shared_picture *pictures = (const void *)saved->pictures.data;
	const struct buffer *records = &saved->records;
	uint8_t checksum[STATE_CHECKSUM_SIZE];
	size_t done = 0;

	for (size_t i = 0; i < saved->pictures.size / sizeof(*pictures); i++) {
		if (!buffer_append(out, records->data + done, pictures[i].offset - done) ||
		    !put_picture(out, &pictures[i]))
			return false;
		done = pictures[i].offset;
	}
	if (!buffer_append(out, records->data + done, records->size - done))
		return false;
	wire_store(checksum, sizeof(checksum), crc32_z(0, out->data, out->size));
	return buffer_append(out, checksum, sizeof(checksum));
}
