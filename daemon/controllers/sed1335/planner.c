/* Takes a frame through the steps of a plan: an arrangement, then its bytes, then its registers. */
#include "daemon/controllers/sed1335/planner.h"

#include "daemon/controllers/sed1335/graphics.h"
#include "daemon/controllers/sed1335/native.h"
#include "daemon/controllers/sed1335/runs.h"

bool planner_init(struct planner *planner, const struct geometry *geometry)
{
	*planner = (struct planner){
		.geometry = *geometry,
		.graphics = graphics_create(geometry),
		.native = native_create(geometry),
		.runs = runs_create(geometry),
	};
	return planner->graphics && planner->native && planner->runs &&
	       memory_init(&planner->memory, geometry) && script_init(&planner->script, geometry);
}

void planner_finish(struct planner *planner)
{
	graphics_destroy(planner->graphics);
	native_destroy(planner->native);
	runs_destroy(planner->runs);
	memory_finish(&planner->memory);
	script_finish(&planner->script);
}

void planner_reset(struct planner *planner)
{
	const struct geometry *geometry = &planner->geometry;
	struct script *script = &planner->script;

	planner->cache = (struct cache){ .slots = geometry->rows / geometry->height,
					 .slot_bytes = geometry->slot_bytes,
					 .updates = planner->cache.updates };
	planner->arrangement = (struct arrangement){
		.layers[0] = { ROLE_PICTURE, place_at(0, geometry->height) },
	};
	script->registers = (struct registers){ .cursor_form = { CELL_SIZE - 1, CELL_SIZE - 1 } };
	arrangement_apply(&planner->arrangement, geometry, &script->registers);
	script->registers.display_on = false;
	script_forget_cursor(script);
	script_repeat_registers(script);

	/* With every byte known, any gap can be bridged and any slot can take an overlay. */
	bitmap_clear(planner->memory.bytes);
	bitmap_clear(planner->memory.unsent);
	script_write(script, &planner->memory, AXIS_ACROSS, 0, geometry->rows * geometry->pitch);
}

void planner_flush(struct planner *planner)
{
	runs_send(planner->runs, &planner->memory, &planner->script);
	if (planner->arrangement.cursor_flash)
		script_move_cursor(&planner->script, planner->arrangement.cursor_address);
}

static bool plan_graphics(struct planner *planner, const struct frame *frame, bool dark)
{
	struct goal goal = { frame->lit, frame->dark, frame->under, frame->top_surface, false };
	bool by_timer = frame->dark && planner->geometry.layers < 2;

	dark = dark && by_timer;
	if (by_timer)
		goal = (struct goal){ .lit = dark ? frame->dark : frame->lit };
	goal.new_scene = cache_enter(&planner->cache, frame->screen * 2 + dark) ||
			 planner->arrangement.layers[0].role == ROLE_TEXT;
	graphics_plan(planner, &goal);
	return by_timer;
}

bool planner_show(struct planner *planner, const struct frame *frame, bool dark)
{
	struct registers registers = planner->script.registers;
	int size = planner->script.size;
	bool by_timer = false;

	if (!frame->grid || !native_plan(planner, frame, dark, &by_timer))
		by_timer = plan_graphics(planner, frame, dark);
	/* Memory comes first, so that what is flipped in or uncovered is already whole. */
	planner_flush(planner);
	arrangement_apply(&planner->arrangement, &planner->geometry, &registers);
	script_set_registers(&planner->script, &registers);
	planner->cache.clock += (uint64_t)(planner->script.size - size);
	return by_timer;
}

void planner_blank(struct planner *planner)
{
	struct registers registers = planner->script.registers;

	registers.display_on = false;
	script_set_registers(&planner->script, &registers);
}
