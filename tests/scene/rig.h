/* A scene with two clients, on a clock that the tests move. */
#ifndef TRIPLANE_TESTS_SCENE_RIG_H
#define TRIPLANE_TESTS_SCENE_RIG_H

#include <stdio.h>

#include "daemon/draw/draw.h"
#include "daemon/scene/compose.h"
#include "daemon/scene/stage.h"
#include "tests/support/suite.h"

static struct scene scene;
static struct stage one, two;
static struct error error;
static uint64_t now_ms;

static inline void set_up(void)
{
	scene_init(&scene, 64, 32, 8);
	scene.screens.dwell_ms = 100;
	stage_init(&one, &scene);
	stage_init(&two, &scene);
	one.owner = owners_get(&scene.owners, "uid:1", &error);
	two.owner = owners_get(&scene.owners, "uid:2", &error);
	now_ms = 1000;
}

static inline void tear_down(void)
{
	stage_finish(&one);
	stage_finish(&two);
	scene_finish(&scene);
	owner_release(one.owner);
	owner_release(two.owner);
	for (int i = 0; i < RESOURCES; i++)
		ck_assert_uint_eq(scene.owners.used[i], 0);
	ck_assert_uint_eq(scene.screens.count, 0);
	ck_assert(list_empty(&scene.owners.list));
}

static inline void become(struct stage *stage, const char *owner)
{
	owner_release(stage->owner);
	stage->owner = owners_get(&scene.owners, owner, &error);
}

static inline void ink(struct stage *stage, struct handle *handle, int x)
{
	struct canvas canvas = canvas_whole(stage_draft(stage, handle, &error)->bitmap);

	draw_pixel(&canvas, x, 0, INK_SET);
}

static inline void set(struct stage *stage, struct handle *handle, int property, int value)
{
	struct change *change = stage_change(stage, handle);

	change->properties.all[property] = value;
	change->property_mask |= 1U << property;
}

/* Stages a surface that is kept as `name` unless that is empty, with ink at x = id. */
static inline struct handle *add(struct stage *stage, int id, const char *name, const char *screen)
{
	struct handle *handle = stage_create(stage, id, 0, 0, false, &error);

	ck_assert_msg(handle, "%s", error.text);
	ink(stage, handle, id);
	handle->change.assign = true;
	snprintf(handle->change.name, NAME_SIZE, "%s", name);
	snprintf(handle->change.screen, NAME_SIZE, "%s", screen);
	return handle;
}

static inline int try_commit(struct stage *stage)
{
	int code = stage_commit(stage, now_ms, &error) < 0 ? error.code : 0;

	scene_settle(&scene, now_ms);
	return code;
}

#define commit(stage) ck_assert_msg(try_commit(stage) == 0, "%s", error.text)

static inline void configure(struct stage *stage, const char *name, int priority, uint32_t dwell_ms)
{
	struct screen_change change = { .settings = { priority, dwell_ms } };

	snprintf(change.name, NAME_SIZE, "%s", name);
	ck_assert_int_eq(stage_screen(stage, &change, &error), 0);
}

/* The x of each pixel with ink in the top row, as a bit. */
static inline unsigned int seen(void)
{
	scene_settle(&scene, now_ms);

	struct frame *frame = compose_frame(&scene, &(struct frame){ 0 });
	unsigned int bits = 0;

	for (int x = 0; x < 32; x++)
		bits |= (unsigned int)bitmap_get(frame->lit, x, 0) << x;
	frame_destroy(frame);
	return bits;
}

static inline const char *shown_after(uint64_t ms)
{
	now_ms += ms;
	scene_settle(&scene, now_ms);
	return scene.screens.shown ? scene.screens.shown->name : "";
}

#endif
