/* The requests that write to a character grid. */
#include "daemon/server/handlers.h"

static struct grid *find_grid(struct session *session, uint16_t id, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, id, error);

	if (!handle)
		return NULL;
	if (!handle->surface->content.grid) {
		error_format(error, TRIPLANE_ERROR_UNSUPPORTED, "the surface is not a grid");
		return NULL;
	}

	const struct content *draft = stage_draft(&session->stage, handle, error);

	return draft ? draft->grid : NULL;
}

int request_write(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_write *write = &request->write;
	struct grid *grid = find_grid(session, write->id, error);

	if (!grid || request_check_text(session, write->text, error) < 0 ||
	    request_check_flags(write->flags, TRIPLANE_CELL_INVERSE | TRIPLANE_CELL_WRAP, error) <
		    0)
		return -1;

	int result = grid_write_part(grid, session->server->fonts, write->column, write->row,
				     write->text.data, write->text.size,
				     (write->flags & TRIPLANE_CELL_INVERSE ? GRID_INVERSE : 0) |
					     (write->flags & TRIPLANE_CELL_WRAP ? GRID_WRAP : 0),
				     &session->progress, error);

	return result == GRID_UNFINISHED ? REQUEST_UNFINISHED : result;
}

int request_feed(struct session *session, const union wire_message *request, struct error *error)
{
	struct grid *grid = find_grid(session, request->feed.id, error);

	if (!grid)
		return -1;
	grid_scroll(grid, 0, grid->rows, -request->feed.rows);
	stage_find(&session->stage, request->feed.id, error)->change.erases = true;
	return 0;
}

int request_cursor(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_cursor *cursor = &request->cursor;
	struct grid *grid = find_grid(session, cursor->id, error);
	unsigned int shape = cursor->style & ~TRIPLANE_CURSOR_BLINK;

	if (!grid ||
	    request_check_max("the cursor's shape", shape, TRIPLANE_CURSOR_BLOCK, error) < 0)
		return -1;
	grid->cursor = (struct grid_cursor){ cursor->column, cursor->row, shape,
					     cursor->style & TRIPLANE_CURSOR_BLINK };
	return 0;
}

int request_glyph(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_glyph *glyph = &request->glyph;
	struct grid *grid = find_grid(session, glyph->id, error);

	if (!grid)
		return -1;
	if (glyph->bits.size == (size_t)glyph->cells * grid->cell_height &&
	    grid_define(grid, glyph->index, glyph->cells, (const uint8_t *)glyph->bits.data))
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID,
			      "a glyph has an index below %d, and 1 or 2 cells of %d bytes each",
			      GRID_GLYPHS, grid->cell_height);
}
