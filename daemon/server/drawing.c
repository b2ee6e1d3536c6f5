/* The requests that draw on a surface. */
#include "daemon/server/handlers.h"

/* A polyline is drawn a tile at a time, so that other clients can be served in between. */
#define TILE_SIDE 512
#define OWNER_TEXT_JOBS_MAX 2

#define RECT_OF(request) \
	((struct rect){ (request)->x, (request)->y, (request)->width, (request)->height })

static struct canvas clipped_canvas(const struct handle *handle, const struct content *draft)
{
	struct canvas canvas = canvas_whole(draft->bitmap);

	return handle->clip.width && handle->clip.height ? canvas_clip(&canvas, handle->clip)
							 : canvas;
}

/* The canvas of the surface's draft. Only where `max_ink` allows it may the ink be a copy. */
static int begin(struct session *session, uint16_t id, uint8_t ink, enum triplane_ink max_ink,
		 struct canvas *canvas, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, id, error);

	if (!handle || request_check_max("the ink", ink, max_ink, error) < 0)
		return -1;
	if (handle->surface->content.grid)
		return error_set_code(error, TRIPLANE_ERROR_UNSUPPORTED,
				      "a grid takes only text; draw on a surface above it");

	const struct content *draft = stage_draft(&session->stage, handle, error);

	if (!draft)
		return -1;
	*canvas = clipped_canvas(handle, draft);
	return 0;
}

int request_clip(struct session *session, const union wire_message *request, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, request->clip.id, error);

	if (!handle)
		return -1;
	handle->clip = RECT_OF(&request->clip);
	return 0;
}

int request_clear(struct session *session, const union wire_message *request, struct error *error)
{
	struct handle *handle = stage_find(&session->stage, request->clear.id, error);
	const struct content *draft = handle ? stage_draft(&session->stage, handle, error) : NULL;

	if (!draft)
		return -1;
	if (draft->grid) {
		grid_clear(draft->grid);
		handle->change.erases = true;
	} else {
		struct canvas canvas = clipped_canvas(handle, draft);

		draw_fill(&canvas, canvas.clip, INK_CLEAR);
	}
	return 0;
}

int request_pixel(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_pixel *pixel = &request->pixel;
	struct canvas canvas;

	if (begin(session, pixel->id, pixel->ink, TRIPLANE_INK_INVERT, &canvas, error) < 0)
		return -1;
	draw_pixel(&canvas, pixel->x, pixel->y, pixel->ink);
	return 0;
}

int request_line(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_line *line = &request->line;
	struct canvas canvas;

	if (begin(session, line->id, line->ink, TRIPLANE_INK_INVERT, &canvas, error) < 0)
		return -1;
	draw_line(&canvas, line->x0, line->y0, line->x1, line->y1, line->ink);
	return 0;
}

/* Clips the canvas to one of its tiles, counted row by row. True for the last. */
static bool narrow_to_tile(struct canvas *canvas, unsigned int index)
{
	const struct rect whole = canvas->clip;
	int across = MAX(DIV_ROUND_UP(whole.width, TILE_SIDE), 1);
	int column = (int)index % across, row = (int)index / across;

	*canvas = canvas_clip(canvas,
			      (struct rect){ whole.x + column * TILE_SIDE,
					     whole.y + row * TILE_SIDE, TILE_SIDE, TILE_SIDE });
	return column == across - 1 && (row + 1) * TILE_SIDE >= whole.height;
}

int request_polyline(struct session *session, const union wire_message *request,
		     struct error *error)
{
	const struct wire_polyline *polyline = &request->polyline;
	size_t count = polyline->points.size / 4;
	struct point points[TRIPLANE_MAX_POINTS];
	struct canvas canvas;

	if (polyline->points.size % 4)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a point is 4 bytes, and the polyline has %zu",
				      polyline->points.size);
	if (request_check_max("the number of points", count, TRIPLANE_MAX_POINTS, error) < 0 ||
	    begin(session, polyline->id, polyline->ink, TRIPLANE_INK_INVERT, &canvas, error) < 0)
		return -1;
	for (size_t i = 0; i < count; i++) {
		points[i].x = (int16_t)wire_load(polyline->points.data + 4 * i, 2);
		points[i].y = (int16_t)wire_load(polyline->points.data + 4 * i + 2, 2);
	}

	bool is_last = narrow_to_tile(&canvas, session->progress++);

	if (count && !draw_polyline(&canvas, points, count, polyline->ink))
		return error_out_of_memory(error, "a polyline");
	return is_last ? 0 : REQUEST_UNFINISHED;
}

int request_rect(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_rect *rect = &request->rect;
	struct canvas canvas;

	if (begin(session, rect->id, rect->ink, TRIPLANE_INK_INVERT, &canvas, error) < 0)
		return -1;
	(rect->filled ? draw_fill : draw_rect)(&canvas, RECT_OF(rect), rect->ink);
	return 0;
}

int request_circle(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_circle *circle = &request->circle;
	struct canvas canvas;

	if (begin(session, circle->id, circle->ink, TRIPLANE_INK_INVERT, &canvas, error) < 0)
		return -1;
	(circle->filled ? draw_disc : draw_circle)(&canvas, circle->x, circle->y, circle->radius,
						   circle->ink);
	return 0;
}

int request_pattern(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_pattern *pattern = &request->pattern;
	struct canvas canvas;
	uint8_t rows[8];

	if (begin(session, pattern->id, pattern->ink, TRIPLANE_INK_COPY, &canvas, error) < 0)
		return -1;
	wire_store(rows, sizeof(rows), pattern->rows);
	draw_pattern(&canvas, RECT_OF(pattern), rows, pattern->ink);
	return 0;
}

int request_bitmap(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_bitmap *bitmap = &request->bitmap;
	size_t size = DIV_ROUND_UP((size_t)bitmap->width, 8) * bitmap->height;
	struct canvas canvas;

	if (bitmap->bits.size != size)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a bitmap of %ux%u takes %zu bytes, and %zu were sent",
				      bitmap->width, bitmap->height, size, bitmap->bits.size);
	if (begin(session, bitmap->id, bitmap->ink, TRIPLANE_INK_COPY, &canvas, error) < 0)
		return -1;
	draw_packed(&canvas, RECT_OF(bitmap), (const uint8_t *)bitmap->bits.data, bitmap->ink);
	return 0;
}

int request_scroll(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_scroll *scroll = &request->scroll;
	struct canvas canvas;

	if (begin(session, scroll->id, INK_SET, TRIPLANE_INK_SET, &canvas, error) < 0)
		return -1;
	draw_scroll(&canvas, RECT_OF(scroll), scroll->dx, scroll->dy);
	return 0;
}

/* Fills in all of `text` but its box. `font` is where the font's name is kept meanwhile. */
static int read_text(struct session *session, struct text *text, char font[NAME_SIZE],
		     struct wire_bytes utf8, struct wire_bytes font_name, unsigned int flags,
		     struct error *error)
{
	text->utf8 = utf8.data;
	text->size = utf8.size;
	text->font = font;
	text->job = &session->text_job;
	text->horizontal = flags & 3;
	text->vertical = flags >> 2 & 3;
	text->wrap = flags & TRIPLANE_TEXT_WRAP;
	text->ellipsis = flags & TRIPLANE_TEXT_ELLIPSIS;
	if (request_check_flags(flags, 2 * TRIPLANE_TEXT_ELLIPSIS - 1, error) < 0 ||
	    request_check_max("an alignment", MAX(text->horizontal, text->vertical), TEXT_END,
			      error) < 0 ||
	    request_check_text(session, utf8, error) < 0)
		return -1;
	return name_read(font, font_name.data, font_name.size, "a font's name", error);
}

/* A job holds much memory. One that is past an owner's few is dropped, and begun again later. */
static int postpone_text(struct session *session)
{
	int jobs = 0;

	list_for_each(struct session, other, &session->server->sessions, link)
		jobs += other->text_job && other->stage.owner == session->stage.owner;
	if (jobs > OWNER_TEXT_JOBS_MAX)
		session_forget_text_job(session);
	return REQUEST_UNFINISHED;
}

int request_text(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_text *wanted = &request->text;
	struct text text = { .box = RECT_OF(wanted) };
	struct canvas canvas;
	char font[NAME_SIZE];

	if (read_text(session, &text, font, wanted->text, wanted->font, wanted->flags, error) < 0 ||
	    begin(session, wanted->id, wanted->ink, TRIPLANE_INK_COPY, &canvas, error) < 0)
		return -1;

	int result = text_draw(session->server->fonts, &canvas, &text, wanted->ink, error);

	return result == TEXT_UNFINISHED ? postpone_text(session) : result;
}

int request_measure(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_measure *wanted = &request->measure;
	struct text text = { .box = { 0, 0, wanted->width, wanted->height } };
	struct text_metrics metrics;
	char font[NAME_SIZE];

	if (read_text(session, &text, font, wanted->text, wanted->font, wanted->flags, error) < 0)
		return -1;

	int result = text_measure(session->server->fonts, &text, &metrics, error);

	if (result != 0)
		return result == TEXT_UNFINISHED ? postpone_text(session) : result;
	session_reply(session, WIRE(extents, .serial = session->serial, .width = metrics.width,
				    .height = metrics.height, .lines = metrics.lines,
				    .line_height = metrics.line_height, .ascent = metrics.ascent));
	return 0;
}
