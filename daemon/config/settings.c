#include "daemon/config/settings.h"

#include <string.h>

#include "common/text/printable.h"
#include "common/text/similar.h"
#include "daemon/config/values.h"
#include "daemon/panel/controller.h"
#include "protocol/checks.h"

#define FIELD(member) SETTING_FIELD(struct config, member)
#define BUS(member) FIELD(panel.bus.member)
#define RANGE SETTING_RANGE
#define TIMING(member) "timing." #member, &value_integer, BUS(timing.member), RANGE(0, 1000000000)
#define RELOADS .reloads = true

enum {
	KIB = 1024,
	MIB = 1024 * KIB,
	GIB = 1024 * MIB,
	DAY_S = 86400,
	DAY_MS = 1000 * DAY_S,
};

static const struct setting settings[] = {
	{ "panel.model", &value_model, FIELD(panel.model) },
	{ "panel.bus", &value_word, BUS(kind), .words = bus_kind_names },
	{ "panel.interface", &value_array, BUS(interface_name) },
	{ "panel.rotation", &value_rotation, FIELD(panel.rotation) },
	{ "panel.invert", &value_switch, FIELD(panel.invert) },
	{ "panel.layers", &value_integer, FIELD(panel.layers), RANGE(1, 3) },
	{ "panel.contrast", &value_percent_or_auto, FIELD(panel.contrast), RANGE(0, 100) },
	{ "panel.read", &value_switch, BUS(read) },
	{ "panel.blank_after", &value_ms, FIELD(blanking.after_ms), RANGE(0, 7 * DAY_MS), RELOADS },
	{ "panel.wake_on_draw", &value_switch, FIELD(blanking.wake_on_draw), "yes", RELOADS },
	{ "panel.night", &value_night, FIELD(night), "off", RELOADS },
	{ "panel.night_contrast", &value_night_contrast, FIELD(blanking.night_contrast), "off",
	  RANGE(0, 100), RELOADS },
	{ "panel.night_wake", &value_ms, FIELD(blanking.night_wake_ms), "15", RANGE(10, 3600000),
	  RELOADS },

	{ "pins.chip", &value_array, BUS(chip) },
	{ "pins.data", &value_data_pins, BUS(data) },
	{ "pins.a0", &value_pin, BUS(control[BUS_A0]) },
	{ "pins.wr", &value_pin, BUS(control[BUS_WR]) },
	{ "pins.rd", &value_pin, BUS(control[BUS_RD]) },
	{ "pins.cs", &value_pin, BUS(control[BUS_CS]) },
	{ "pins.reset", &value_pin, BUS(control[BUS_RESET]) },
	{ "pins.dir", &value_pin, BUS(control[BUS_DIR]) },
	{ "pins.backlight", &value_pin, BUS(control[BUS_BACKLIGHT]) },
	{ "pins.power", &value_pin, BUS(control[BUS_POWER]) },
	{ "pins.busy", &value_pin, BUS(control[BUS_BUSY]) },
	{ "pins.dir_polarity", &value_word, BUS(dir_polarity), .words = bus_polarity_names },
	{ "pins.backlight_polarity", &value_word, BUS(backlight_polarity),
	  .words = bus_polarity_names },
	{ "pins.power_polarity", &value_word, BUS(power_polarity), .words = bus_polarity_names },
	{ "pins.registers", &value_word, BUS(registers), .words = bus_registers_names },

	{ "spi.device", &value_array, BUS(spi_device) },
	{ "spi.speed", &value_hertz, BUS(spi_speed_hz), RANGE(1000, 100000000) },

	{ "i2c.device", &value_array, BUS(i2c_device) },
	{ "i2c.address", &value_i2c_address, BUS(i2c_address) },

	{ TIMING(cycle_ns) },
	{ TIMING(strobe_ns) },
	{ TIMING(address_setup_ns) },
	{ TIMING(data_setup_ns) },
	{ TIMING(hold_ns) },
	{ TIMING(access_ns) },
	{ TIMING(turnaround_ns) },
	{ TIMING(reset_ns) },
	{ TIMING(reset_wait_ns) },
	{ TIMING(execute_ns) },
	{ TIMING(clear_ns) },
	{ TIMING(gap_timeout_ns) },

	{ "repair.interval", &value_repair_interval, FIELD(panel.repair.interval_s),
	  RANGE(0, DAY_S), RELOADS },
	{ "repair.reinit", &value_seconds, FIELD(panel.repair.reinit_s), RANGE(0, 7 * DAY_S),
	  RELOADS },

	{ "screens.dwell", &value_ms, FIELD(dwell_ms), "5", RANGE(DWELL_MIN_MS, DWELL_MAX_MS),
	  RELOADS },
	{ "screens.alarm_dwell", &value_ms, FIELD(alarm_dwell_ms), "15",
	  RANGE(DWELL_MIN_MS, DWELL_MAX_MS), RELOADS },

	{ "fonts.default", &value_text, FIELD(fonts.default_font), FONTS_DEFAULT, RELOADS },
	{ "fonts.fallback", &value_text, FIELD(fonts.fallback), FONTS_FALLBACK, RELOADS },
	{ "fonts.folders", &value_folders, FIELD(fonts.folders), RELOADS },
	{ "fonts.system_folders", &value_folders, FIELD(fonts.system_folders), FONTS_SYSTEM_FOLDERS,
	  RELOADS },

	{ "input.devices", &value_names, FIELD(input.devices), RELOADS },
	{ "input.calibration", &value_calibration, FIELD(input.calibration), "1 0 0 0 1 0",
	  RELOADS },

	{ "listen.socket", &value_path, FIELD(listen.socket) },
	{ "listen.socket_mode", &value_mode, FIELD(listen.socket_mode), "0660" },
	{ "listen.tcp", &value_addresses, FIELD(listen.tcp) },
	{ "listen.tls", &value_addresses, FIELD(listen.tls) },
	{ "listen.cert_file", &value_path, FIELD(listen.cert_file), RELOADS },
	{ "listen.key_file", &value_path, FIELD(listen.key_file), RELOADS },
	{ "listen.token_file", &value_path, FIELD(listen.token_file), RELOADS },

	{ "access.draw_only", &value_names, FIELD(draw_only), RELOADS },

	{ "state.dir", &value_path, FIELD(state_dir) },

	{ "limits.clients", &value_integer, FIELD(limits.clients), "1024", RANGE(1, 65535),
	  RELOADS },
	{ "limits.surfaces", &value_integer, FIELD(limits.surfaces), "4096", RANGE(1, 65535),
	  RELOADS },
	{ "limits.client_surfaces", &value_integer, FIELD(limits.client_surfaces), "1024",
	  RANGE(1, 65535), RELOADS },
	{ "limits.screens", &value_integer, FIELD(limits.screens), "256", RANGE(1, 65535),
	  RELOADS },
	{ "limits.readings", &value_integer, FIELD(limits.readings), "256", RANGE(1, 65535),
	  RELOADS },
	{ "limits.memory", &value_bytes, FIELD(limits.memory_bytes), "64M", RANGE(KIB, GIB),
	  RELOADS },
	{ "limits.client_memory", &value_bytes, FIELD(limits.client_memory_bytes), "16M",
	  RANGE(KIB, GIB), RELOADS },
	{ "limits.message", &value_bytes, FIELD(limits.message_bytes), "1M", RANGE(KIB, 16 * MIB),
	  RELOADS },
	{ "limits.text", &value_bytes, FIELD(limits.text_bytes), "4K", RANGE(1, 65535), RELOADS },
	{ "limits.glyph_cache", &value_bytes, FIELD(fonts.glyph_cache_bytes), "1M", RANGE(KIB, GIB),
	  RELOADS },
	{ "limits.output", &value_bytes, FIELD(limits.output_bytes), "1M", RANGE(KIB, GIB),
	  RELOADS },
	{ "limits.owner_output", &value_bytes, FIELD(limits.owner_output_bytes), "16M",
	  RANGE(KIB, GIB), RELOADS },
	{ "limits.pending", &value_bytes, FIELD(limits.pending_bytes), "32M", RANGE(MIB, GIB),
	  RELOADS },
	{ "limits.hello_timeout", &value_ms, FIELD(limits.hello_timeout_ms), "5",
	  RANGE(10, 3600000), RELOADS },
	{ "limits.tcp_timeout", &value_ms, FIELD(limits.tcp_timeout_ms), "60", RANGE(1000, 3600000),
	  RELOADS },

	{ "log.level", &value_log_level, FIELD(log_level), "info", RELOADS },
};

static size_t count_own(const struct controller_type *type)
{
	size_t count = 0;

	while (type->family->settings && type->family->settings[count].name)
		count++;
	return count;
}

size_t settings_count(void)
{
	size_t count = ARRAY_SIZE(settings);

	for (size_t i = 0; controller_types[i]; i++)
		count += count_own(controller_types[i]);
	return count;
}

/* For an index past the daemon's table: returns its controller's, and makes it one of that table.
 */
static size_t locate(size_t *index)
{
	size_t owner = 0;

	*index -= ARRAY_SIZE(settings);
	while (*index >= count_own(controller_types[owner]))
		*index -= count_own(controller_types[owner++]);
	return owner;
}

struct setting settings_get(size_t index)
{
	if (index < ARRAY_SIZE(settings))
		return settings[index];

	size_t owner = locate(&index);
	struct setting setting = controller_types[owner]->family->settings[index];

	setting.offset += offsetof(struct config, panel.own) + owner * CONTROLLER_SETTINGS_BYTES;
	return setting;
}

const struct controller_type *settings_owner(size_t index)
{
	return index < ARRAY_SIZE(settings) ? NULL : controller_types[locate(&index)];
}

enum {
	NAME_SIZE = 64
};

static const char *key_of(const char *name)
{
	const char *dot = strrchr(name, '.');

	return dot ? dot + 1 : name;
}

/* A slip in the key, a key with another ending, or the right key in the wrong section. */
static bool resembles(const char *key, const char *known)
{
	size_t shorter = MIN(strlen(key), strlen(known));

	return similar_distance(key, known) <= (shorter + 1) / 3 ||
	       (shorter >= 4 && strncmp(key, known, MIN(shorter, 5)) == 0);
}

static const char *find_nearest(const char *name)
{
	const char *nearest = NULL;
	size_t least = SIZE_MAX;

	for (size_t i = 0; i < settings_count(); i++) {
		const char *known = settings_get(i).name;
		size_t distance = similar_distance(name, known);

		if (distance < least && resembles(key_of(name), key_of(known))) {
			nearest = known;
			least = distance;
		}
	}
	return nearest;
}

int settings_find(const char *name, struct error *error)
{
	char shown[NAME_SIZE], plain[NAME_SIZE];

	memcpy(plain, printable_copy(shown, sizeof(shown), name), sizeof(plain));
	for (char *c = plain; *c; c++)
		*c = *c == '-' ? '_' : *c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c;
	for (size_t i = 0; i < settings_count(); i++)
		if (strcmp(plain, settings_get(i).name) == 0)
			return (int)i;

	const char *nearest = find_nearest(plain);

	if (nearest)
		return error_set(error, "unknown setting '%s'; did you mean %s?", shown, nearest);
	return error_set(error, "unknown setting '%s'; 'man triplane.conf' lists them", shown);
}
