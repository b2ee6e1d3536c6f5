/* One client's surfaces, and the changes that it has staged for its next commit. */
#include "daemon/scene/stage.h"

#include <stdlib.h>
#include <string.h>

void stage_init(struct stage *stage, struct scene *scene)
{
	*stage = (struct stage){ .scene = scene };
	for (int i = 0; i < STAGE_BUCKETS; i++)
		list_init(&stage->buckets[i]);
	list_init(&stage->staged);
}

/* A surface's own memory pays for one draft, so that it can be redrawn when memory is full. */
static void drop_change(struct stage *stage, struct handle *handle)
{
	struct surface *surface = handle->surface;

	if (content_picture(handle->change.draft) && --surface->drafts)
		stage->scene->memory_bytes -= surface->bytes;
	content_finish(&handle->change.draft);
	buffer_finish(&handle->change.annotation);
	handle->change = (struct change){ 0 };
}

struct content *stage_draft(struct stage *stage, struct handle *handle, struct error *error)
{
	struct content *draft = &stage_change(stage, handle)->draft;
	struct surface *surface = handle->surface;

	if (content_picture(*draft))
		return draft;
	if (surface->drafts && scene_check_memory(stage->scene, surface->bytes, error) < 0)
		return NULL;
	*draft = content_clone(surface->content);
	if (!content_picture(*draft)) {
		error_format(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory for drawing");
		return NULL;
	}
	if (surface->drafts++)
		stage->scene->memory_bytes += surface->bytes;
	return draft;
}

/* Whether the surface is in the scene only for as long as its maker holds it. */
static bool is_on_loan(const struct surface *surface)
{
	return surface->state == SURFACE_LIVE && !surface_is_kept(surface);
}

static void handle_destroy(struct stage *stage, struct handle *handle)
{
	drop_change(stage, handle);
	list_remove(&handle->link);
	list_remove(&handle->staged_link);
	stage->handle_count--;
	stage->memory_bytes -= handle->bytes;
	if (is_on_loan(handle->surface))
		scene_remove(stage->scene, handle->surface);
	scene_release_surface(stage->scene, handle->surface);
	free(handle);
}

void stage_finish(struct stage *stage)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link)
		handle_destroy(stage, handle);
	for (int i = 0; i < STAGE_BUCKETS; i++)
		list_for_each(struct handle, handle, &stage->buckets[i], link)
			handle_destroy(stage, handle);
	buffer_finish(&stage->screen_changes);
	screens_prune(&stage->scene->screens);
}

static struct handle *lookup(const struct stage *stage, uint16_t id)
{
	list_for_each(struct handle, handle, &stage->buckets[id % STAGE_BUCKETS], link)
		if (handle->id == id)
			return handle;
	return NULL;
}

struct handle *stage_find(const struct stage *stage, uint16_t id, struct error *error)
{
	struct handle *handle = lookup(stage, id);

	if (!handle)
		error_format(error, TRIPLANE_ERROR_NO_SURFACE,
			     "there is no surface %u on this connection; create or open it first",
			     id);
	return handle;
}

struct handle *stage_find_surface(const struct stage *stage, uint64_t surface_id)
{
	for (int i = 0; i < STAGE_BUCKETS; i++)
		list_for_each(struct handle, handle, &stage->buckets[i], link)
			if (handle->surface->id == surface_id)
				return handle;
	return NULL;
}

static int check_room(const struct stage *stage, uint16_t id, size_t bytes, struct error *error)
{
	const struct scene_limits *limits = &stage->scene->limits;

	if (id == 0 || lookup(stage, id))
		return error_set_code(error, TRIPLANE_ERROR_INVALID, "the surface id %u is %s", id,
				      id ? "in use; close it first" : "reserved; start at 1");
	if (stage->handle_count >= limits->client_surfaces)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "this client has %zu surfaces, which is "
				      "limits.client_surfaces; close some and commit, or raise it",
				      stage->handle_count);
	if (bytes && stage->memory_bytes + (uint64_t)bytes > limits->client_memory_bytes)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "%zu more bytes of pixels would pass limits.client_memory, "
				      "%zu; use smaller surfaces, or raise it",
				      bytes, limits->client_memory_bytes);
	return 0;
}

/* Takes over a reference to the surface. */
static struct handle *handle_create(struct stage *stage, uint16_t id, struct surface *surface,
				    struct error *error)
{
	struct handle *handle = calloc(1, sizeof(*handle));

	if (!handle) {
		scene_release_surface(stage->scene, surface);
		error_format(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory for a surface");
		return NULL;
	}
	handle->id = id;
	handle->surface = surface;
	handle->bytes = surface->state == SURFACE_NEW ? surface->bytes : 0;
	list_append(&stage->buckets[id % STAGE_BUCKETS], &handle->link);
	list_init(&handle->staged_link);
	stage->handle_count++;
	stage->memory_bytes += handle->bytes;
	return handle;
}

static void enlist(struct stage *stage, struct handle *handle)
{
	if (list_empty(&handle->staged_link))
		list_append(&stage->staged, &handle->staged_link);
}

struct change *stage_change(struct stage *stage, struct handle *handle)
{
	enlist(stage, handle);
	handle->change.alters = true;
	return &handle->change;
}

struct handle *stage_create(struct stage *stage, uint16_t id, int width, int height, bool grid,
			    struct error *error)
{
	width = width ? width : stage->scene->width;
	height = height ? height : stage->scene->height;
	if (check_room(stage, id, bitmap_bytes(width, height), error) < 0)
		return NULL;

	struct surface *surface =
		scene_create_surface(stage->scene, width, height, grid, &stage->who, error);
	struct handle *handle = surface ? handle_create(stage, id, surface, error) : NULL;

	if (handle)
		stage_change(stage, handle);
	return handle;
}

struct handle *stage_open(struct stage *stage, uint16_t id, const char *name, bool guarded,
			  struct error *error)
{
	struct surface *surface = scene_find(stage->scene, name);

	if (!surface) {
		error_format(error, TRIPLANE_ERROR_NOT_FOUND, "there is no surface named \"%s\"",
			     name);
		return NULL;
	}
	if (surface_check_owner(surface, &stage->who, error) < 0 ||
	    check_room(stage, id, 0, error) < 0)
		return NULL;
	surface->references++;

	struct handle *handle = handle_create(stage, id, surface, error);

	if (handle && guarded) {
		enlist(stage, handle);
		handle->change.guarded = true;
		handle->change.revision = surface->revision;
	}
	return handle;
}

void stage_close(struct stage *stage, struct handle *handle, bool remove)
{
	const struct surface *surface = handle->surface;
	struct change *change = &handle->change;
	bool will_be_kept = surface_is_kept(surface) || change->name[0];

	list_remove(&handle->link);
	change->remove = remove || !will_be_kept;
	if (change->guarded ||
	    (change->remove ? surface->state == SURFACE_LIVE : !list_empty(&handle->staged_link)))
		enlist(stage, handle);
	else
		handle_destroy(stage, handle);
}

int stage_screen(struct stage *stage, const struct screen_change *change, struct error *error)
{
	struct screen_change *changes = (void *)stage->screen_changes.data;
	size_t count = stage->screen_changes.size / sizeof(*change);

	for (size_t i = 0; i < count; i++) {
		if (!strcmp(changes[i].name, change->name)) {
			changes[i] = *change;
			return 0;
		}
	}
	if (count >= stage->scene->limits.screens)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "one commit names more screens than limits.screens, %zu",
				      count);
	if (!buffer_append(&stage->screen_changes, change, sizeof(*change)))
		return error_set_code(error, TRIPLANE_ERROR_NO_MEMORY,
				      "out of memory for a screen");
	return 0;
}

void stage_discard(struct stage *stage)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link) {
		bool closed = list_empty(&handle->link);

		drop_change(stage, handle);
		if (!closed)
			list_remove(&handle->staged_link);
		else if (is_on_loan(handle->surface))
			/* Nothing else could ever remove it, so the next good commit does. */
			handle->change.remove = true;
		else
			handle_destroy(stage, handle);
	}
	stage->screen_changes.size = 0;
	stage->panel_change = (struct panel_change){ 0 };
	stage->spoiled = false;
}
