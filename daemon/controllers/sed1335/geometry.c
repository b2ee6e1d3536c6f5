/* Works a module's geometry out from its settings. */
#include "daemon/controllers/sed1335/geometry.h"

enum {
	FRAME_RATE_HZ = 70,
	CLOCKS_PER_BYTE = 9,
	/* What a module of unknown crystal may have. */
	FASTEST_CRYSTAL_KHZ = 10000,
	/* TC/R exceeds C/R by at least the first; of that excess, the second is not safe to use. */
	LEAST_GAP_BYTES = 4,
	UNSAFE_GAP_BYTES = 7,
	/* From the start of the gap to its safe part. */
	GAP_OPENS_CLOCKS = 45,
	/* Room for a poll of D6 and a few cycles after it. */
	SNOW_FREE_GAP_BYTES = 16,
	/* More than a narrow glass has any use for. */
	ROWS_MAX = 4096,
};

static int line_period_of(const struct panel_config *config, int pitch)
{
	const struct sed1335_settings *settings = sed1335_settings(config);
	const struct model *model = &config->model;
	const struct sed1335_module *module = model->details;
	int crystal_khz = settings->crystal_khz ? settings->crystal_khz : FASTEST_CRYSTAL_KHZ;
	int line_clocks = crystal_khz * 1000 / (FRAME_RATE_HZ * model->height);
	int period = (line_clocks - 1 + CLOCKS_PER_BYTE / 2) / CLOCKS_PER_BYTE - 1;
	int least = pitch - 1 + (settings->snow_free ? SNOW_FREE_GAP_BYTES : LEAST_GAP_BYTES);

	if (!settings->crystal_khz && module->line_period)
		period = module->line_period;
	return CLAMP(period, least, 255);
}

/* With a crystal that is not known, it is the part that is safe with any. */
static struct gap gap_of(const struct panel_config *config, const struct geometry *geometry)
{
	const struct sed1335_module *module = config->model.details;
	int crystal_khz = sed1335_settings(config)->crystal_khz;
	int slowest_khz = crystal_khz ? crystal_khz : module->slowest_crystal_khz;
	int fastest_khz = crystal_khz ? crystal_khz : FASTEST_CRYSTAL_KHZ;
	int bytes = geometry->line_period - (geometry->pitch - 1) - UNSAFE_GAP_BYTES;
	int64_t closes_clocks = GAP_OPENS_CLOCKS + MAX(bytes, 0) * CLOCKS_PER_BYTE;

	return (struct gap){
		.opens_ns = (uint32_t)DIV_ROUND_UP(GAP_OPENS_CLOCKS * 1000000, slowest_khz),
		.closes_ns = (uint32_t)(closes_clocks * 1000000 / fastest_khz),
	};
}

struct geometry geometry_of(const struct panel_config *config)
{
	const struct sed1335_settings *settings = sed1335_settings(config);
	struct geometry geometry = {
		.width = config->model.width,
		.height = config->model.height,
		.pitch = DIV_ROUND_UP(config->model.width, 8),
		.dual = settings->dual,
		.can_split = settings->split && !settings->dual,
	};

	geometry.slot_bytes = geometry.pitch * geometry.height;
	geometry.rows = MIN(settings->memory_kib * 1024 / geometry.pitch, ROWS_MAX);
	/* A dual panel needs SAD3 for its lower half. */
	geometry.layers = MIN(config->layers, settings->dual ? 2 : 3);
	geometry.layers = MIN(geometry.layers, geometry.rows / geometry.height);
	geometry.line_period = line_period_of(config, geometry.pitch);
	geometry.gap = gap_of(config, &geometry);
	return geometry;
}
