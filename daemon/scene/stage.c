/* One client's surfaces, and the changes that it has staged for its next commit. */
#include "daemon/scene/stage.h"

#include <stdlib.h>
#include <string.h>

void stage_init(struct stage *stage, struct scene *scene)
{
	*stage = (struct stage){ .scene = scene };
	for (int i = 0; i < STAGE_BUCKETS; i++)
		list_init(&stage->buckets[i]);
	list_init(&stage->handles);
	list_init(&stage->staged);
	list_init(&stage->readings.list);
}

static void drop_stale(struct handle *handle)
{
	if (handle->change.stale_picture)
		owner_use(handle->surface->owner, RESOURCE_MEMORY,
			  -(int64_t)handle->surface->bytes);
	bitmap_destroy(handle->change.stale_picture);
	handle->change.stale_picture = NULL;
}

/* A surface's first draft is not counted, so that it can be redrawn when memory is full. */
static void drop_change(struct stage *stage, struct handle *handle)
{
	struct surface *surface = handle->surface;

	if (content_picture(handle->change.draft) && --surface->drafts)
		owner_use(surface->owner, RESOURCE_MEMORY, -(int64_t)surface->bytes);
	drop_stale(handle);
	stage->annotation_bytes -= handle->change.annotation_bytes;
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
	if (surface->drafts &&
	    owner_check_room(surface->owner, RESOURCE_MEMORY, surface->bytes, error) < 0)
		return NULL;
	*draft = content_clone(surface->content);
	if (!content_picture(*draft)) {
		error_out_of_memory(error, "drawing");
		return NULL;
	}
	if (surface->drafts++)
		owner_use(surface->owner, RESOURCE_MEMORY, (int64_t)surface->bytes);
	return draft;
}

int stage_stale(struct stage *stage, struct handle *handle, uint32_t after_ms, struct error *error)
{
	struct change *change = stage_change(stage, handle);
	struct surface *surface = handle->surface;

	if (surface->content.grid)
		return error_set_code(error, TRIPLANE_ERROR_UNSUPPORTED,
				      "a grid has no picture for when it is stale");
	drop_stale(handle);
	change->sets_stale = true;
	change->stale_after_ms = after_ms;
	if (!after_ms)
		return 0;
	if (owner_check_room(surface->owner, RESOURCE_MEMORY, surface->bytes, error) < 0)
		return -1;
	change->stale_picture =
		bitmap_clone(change->draft.bitmap ? change->draft.bitmap : surface->content.bitmap);
	if (!change->stale_picture)
		return error_out_of_memory(error, "a copy of the picture");
	owner_use(surface->owner, RESOURCE_MEMORY, (int64_t)surface->bytes);
	return 0;
}

int stage_annotate(struct stage *stage, struct handle *handle, const void *data, size_t size,
		   struct error *error)
{
	struct change *change = stage_change(stage, handle);

	change->annotate = true;
	buffer_finish(&change->annotation);
	stage->annotation_bytes += size - change->annotation_bytes;
	change->annotation_bytes = size;
	if (!buffer_append(&change->annotation, data, size))
		return error_out_of_memory(error, "an annotation");
	return 0;
}

size_t stage_bytes(const struct stage *stage)
{
	return stage->handle_count * sizeof(struct handle) + stage->annotation_bytes +
	       stage->screen_changes.capacity + stage->readings.bytes;
}

/* Whether the surface is in the scene only for as long as its maker holds it. */
static bool is_temporary(const struct surface *surface)
{
	return surface->state == SURFACE_COMMITTED && !surface_is_kept(surface);
}

static void handle_destroy(struct stage *stage, struct handle *handle)
{
	drop_change(stage, handle);
	list_remove(&handle->link);
	list_remove(&handle->all_link);
	list_remove(&handle->staged_link);
	stage->handle_count--;
	if (is_temporary(handle->surface))
		scene_remove(stage->scene, handle->surface);
	scene_release_surface(handle->surface);
	free(handle);
}

void stage_finish(struct stage *stage)
{
	list_for_each(struct handle, handle, &stage->handles, all_link)
		handle_destroy(stage, handle);
	drafts_discard(&stage->readings);
	buffer_finish(&stage->screen_changes);
	screens_refresh(&stage->scene->screens);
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

/*
 * The pixels that count against limits.client_memory. A kept surface that it has opened counts
 * among its owner's kept ones. But once such a surface is gone, only the client holds it: from then
 * on all that it has open count too, or it could collect one replaced surface after another.
 */
static uint64_t used_bytes(const struct stage *stage, size_t opening_bytes)
{
	uint64_t created = 0, opened = opening_bytes;
	bool holds_gone = false;

	list_for_each(struct handle, handle, &stage->handles, all_link) {
		*(handle->created ? &created : &opened) += surface_bytes(handle->surface);
		holds_gone |= !handle->created && handle->surface->state == SURFACE_GONE;
	}
	return holds_gone ? created + opened : created;
}

static int check_room(const struct stage *stage, uint16_t id, size_t creating_bytes,
		      size_t opening_bytes, struct error *error)
{
	const struct scene *scene = stage->scene;
	uint64_t used = used_bytes(stage, opening_bytes);

	if (id == 0 || lookup(stage, id))
		return error_set_code(error, TRIPLANE_ERROR_INVALID, "the surface id %u is %s", id,
				      id ? "in use; close it first" : "reserved; start at 1");
	if (stage->handle_count >= scene->client_surfaces)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "this client has %zu surfaces, which is "
				      "limits.client_surfaces; close some and commit, or raise it",
				      stage->handle_count);
	if (used + creating_bytes > scene->client_memory_bytes)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "%zu more bytes of pixels would pass limits.client_memory, "
				      "%zu; close some surfaces, use smaller ones, or raise it",
				      creating_bytes + opening_bytes, scene->client_memory_bytes);
	return 0;
}

/* Takes over a reference to the surface. */
static struct handle *handle_create(struct stage *stage, uint16_t id, struct surface *surface,
				    struct error *error)
{
	struct handle *handle = calloc(1, sizeof(*handle));

	if (!handle) {
		scene_release_surface(surface);
		error_out_of_memory(error, "a surface");
		return NULL;
	}
	handle->id = id;
	handle->surface = surface;
	handle->created = surface->state == SURFACE_NEW;
	list_append(&stage->handles, &handle->all_link);
	list_append(&stage->buckets[id % STAGE_BUCKETS], &handle->link);
	list_init(&handle->staged_link);
	stage->handle_count++;
	return handle;
}

static void mark_staged(struct stage *stage, struct handle *handle)
{
	if (list_empty(&handle->staged_link))
		list_append(&stage->staged, &handle->staged_link);
}

struct change *stage_change(struct stage *stage, struct handle *handle)
{
	mark_staged(stage, handle);
	handle->change.alters = true;
	return &handle->change;
}

struct handle *stage_create(struct stage *stage, uint16_t id, int width, int height, bool grid,
			    struct error *error)
{
	width = width ? width : stage->scene->width;
	height = height ? height : stage->scene->height;
	if (check_room(stage, id, bitmap_bytes(width, height), 0, error) < 0)
		return NULL;

	struct surface *surface =
		scene_create_surface(stage->scene, width, height, grid, stage->owner, error);
	struct handle *handle = surface ? handle_create(stage, id, surface, error) : NULL;

	if (!handle)
		return NULL;
	memcpy(surface->client, stage->client, NAME_SIZE);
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
	if (surface_check_owner(surface, stage->owner, error) < 0 ||
	    check_room(stage, id, 0, surface_bytes(surface), error) < 0)
		return NULL;
	surface->references++;

	struct handle *handle = handle_create(stage, id, surface, error);

	if (handle && guarded) {
		mark_staged(stage, handle);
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
	if (change->guarded || (change->remove ? surface->state == SURFACE_COMMITTED
					       : !list_empty(&handle->staged_link)))
		mark_staged(stage, handle);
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
	if (count >=
	    MAX(stage->scene->owners.limits[RESOURCE_SCREENS], stage->scene->screens.count))
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "one commit names more screens than limits.screens, %zu",
				      count);
	if (!buffer_append(&stage->screen_changes, change, sizeof(*change)))
		return error_out_of_memory(error, "a screen");
	return 0;
}

bool stage_assigns_to(const struct stage *stage, const char *screen)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (handle->change.assign && !strcmp(handle->change.screen, screen))
			return true;
	return false;
}

void stage_discard(struct stage *stage)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link) {
		bool closed = list_empty(&handle->link);

		drop_change(stage, handle);
		if (!closed)
			list_remove(&handle->staged_link);
		else if (is_temporary(handle->surface))
			/* Nothing else could ever remove it, so the next good commit does. */
			handle->change.remove = true;
		else
			handle_destroy(stage, handle);
	}
	drafts_discard(&stage->readings);
	buffer_finish(&stage->screen_changes);
	stage->panel_change = (struct panel_change){ 0 };
	stage->failed = false;
}
