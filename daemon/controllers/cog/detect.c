/* For --detect: lists the I2C and SPI buses and the kernel's displays, with lines to paste. */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/bus/device_tree.h"
#include "daemon/bus/i2c.h"
#include "daemon/controllers/cog/commands.h"
#include "daemon/controllers/cog/config.h"

/* Of the OLEDs. No other is tried, as even an empty message changes the state of some chips. */
static const int addresses[] = { 0x3c, 0x3d };

struct search {
	/* What stands for /, and is left out of what is printed. */
	const char *root;
	FILE *out;
};

/* The low four bits of the status byte, as owners report them. They overlap. */
static const struct hint {
	uint8_t first, last;
	const char *chips, *model;
} hints[] = {
	{ 0x0, 0x0, "an SH1106, or else an SSD1306", "sh1106:128x64" },
	{ 0x1, 0x1, "an SSD1309", "ssd1309:128x64" },
	{ 0x3, 0x5, "an SSD1306", "ssd1306:128x64" },
	{ 0x6, 0x6, "an SSD1306, or else an SH1106", "ssd1306:128x64" },
	{ 0x7, 0x7, "an SSD1306, or else an SH1107", "ssd1306:128x64" },
	{ 0x8, 0x8, "an SH1106", "sh1106:128x64" },
	{ 0xf, 0xf, "an SH1107", "sh1107:128x128" },
};

/* Returns whether it is a place for a panel. */
typedef bool visit_function(const struct search *search, const char *path);

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* Visits each path that matches, without the root, and counts the places for a panel. */
static size_t visit_all(const struct search *search, const char *pattern, visit_function *visit)
{
	char rooted[PATH_MAX];
	glob_t found;
	size_t count = 0;

	snprintf(rooted, sizeof(rooted), "%s%s", search->root, pattern);
	if (glob(rooted, GLOB_NOSORT, NULL, &found) != 0)
		return 0;
	qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), compare_paths);
	for (size_t i = 0; i < found.gl_pathc; i++)
		count += visit(search, found.gl_pathv[i] + strlen(search->root));
	globfree(&found);
	return count;
}

/* The start of a file in /sys/class, which is zeros where there is none. */
struct attribute {
	char bytes[64];
};

static struct attribute read_attribute(const struct search *search, const char *class,
				       const char *device, const char *name)
{
	struct attribute attribute = { 0 };
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/sys/class/%s/%s/%s", search->root, class,
		 strrchr(device, '/') + 1, name);
	file = fopen(path, "re");
	if (!file)
		return attribute;
	attribute.bytes[fread(attribute.bytes, 1, sizeof(attribute.bytes) - 1, file)] = '\0';
	fclose(file);
	return attribute;
}

/* Its first line, fit for a terminal. */
static struct attribute read_text(const struct search *search, const char *class,
				  const char *device, const char *name)
{
	struct attribute raw = read_attribute(search, class, device, name), text;

	raw.bytes[strcspn(raw.bytes, "\n")] = '\0';
	printable_copy(text.bytes, sizeof(text.bytes), raw.bytes);
	return text;
}

/*
 * The control byte that selects the status is not sent: a PCF8574A has these addresses too, and
 * would switch its outputs. So an SH110x may answer from memory. NULL where there is no hint.
 */
static const struct hint *find_hint(struct i2c *i2c)
{
	uint8_t status = 0, again = 0;
	struct error ignored;

	if (i2c_read(i2c, &status, &ignored) != I2C_OK ||
	    i2c_read(i2c, &again, &ignored) != I2C_OK || status != again ||
	    status & COG_STATUS_BUSY)
		return NULL;
	for (const struct hint *hint = hints; hint < hints + ARRAY_SIZE(hints); hint++) {
		if ((status & 0x0f) >= hint->first && (status & 0x0f) <= hint->last)
			return hint;
	}
	return NULL;
}

static void print_oled(const char *path, int address, const struct hint *hint, FILE *out)
{
	fprintf(out, "#   Something answers at 0x%02x.\n", address);
	if (hint)
		fprintf(out, "#   It answers like %s. This is only a hint.\n", hint->chips);
	fprintf(out,
		"\n[panel]\nmodel = %s\nbus = i2c\n[i2c]\ndevice = %s\naddress = 0x%02x\n\n"
		"#   Check the model. Most 0.96\" OLEDs are ssd1306:128x64, most 0.91\" are ssd1306:128x32,\n"
		"#   most 1.3\" are sh1106:128x64, and most 2.42\" are ssd1309:128x64.\n",
		hint ? hint->model : "ssd1306:128x64", path, address);
}

static void try_address(const struct search *search, const char *path, int address, int *answers)
{
	const struct hint *hint = NULL;
	char rooted[PATH_MAX];
	enum i2c_result result;
	struct error error;
	struct i2c i2c;

	snprintf(rooted, sizeof(rooted), "%s%s", search->root, path);
	result = i2c_open(&i2c, rooted, address, &error);
	if (result == I2C_OK)
		result = i2c_probe(&i2c, &error);
	if (result == I2C_OK)
		hint = find_hint(&i2c);
	i2c_close(&i2c);
	if (result == I2C_NO_ANSWER)
		return;
	*answers = result == I2C_FAILED ? -1 : *answers + 1;
	if (result == I2C_OK)
		print_oled(path, address, hint, search->out);
	else
		fprintf(search->out, "#   %s.\n", error.text);
}

static bool visit_i2c(const struct search *search, const char *path)
{
	struct attribute name = read_text(search, "i2c-dev", path, "name");
	struct attribute clock =
		read_attribute(search, "i2c-dev", path, "device/of_node/clock-frequency");
	uint32_t clock_hz = 0;
	char rooted[PATH_MAX];
	enum i2c_use use;
	int answers = 0;

	for (int i = 0; i < 4; i++)
		clock_hz = clock_hz << 8 | (uint8_t)clock.bytes[i];
	fprintf(search->out, "# I2C bus %s%s%s", path, *name.bytes ? ", " : "", name.bytes);
	if (clock_hz)
		fprintf(search->out, ", %u kHz", clock_hz / 1000);
	fputc('\n', search->out);
	snprintf(rooted, sizeof(rooted), "%s%s", search->root, path);
	use = device_tree_i2c_use(search->root, rooted);
	/* HDMI's may answer at every address, and an OV5640 camera has the OLEDs' address. */
	if (use == I2C_USE_HDMI || use == I2C_USE_CAMERA) {
		fprintf(search->out, "#   It belongs to %s, and is not tried.\n",
			use == I2C_USE_HDMI ? "an HDMI port" : "a camera or display connector");
		return false;
	}
	for (size_t i = 0; i < ARRAY_SIZE(addresses) && answers >= 0; i++)
		try_address(search, path, addresses[i], &answers);
	if (answers <= 0 && use == I2C_USE_HAT_EEPROM) {
		fputs("#   It is on header pins 27 and 28, which are for a HAT's EEPROM.\n",
		      search->out);
		return false;
	}
	if (answers == 0)
		fputs("#   Nothing answers at 0x3c or 0x3d. If an OLED is there, check its four wires.\n",
		      search->out);
	if (answers > 0 && clock_hz && clock_hz < 400000)
		fputs("#   For a faster picture, put dtparam=i2c_arm_baudrate=400000 in config.txt.\n",
		      search->out);
	return true;
}

static bool visit_spi(const struct search *search, const char *path)
{
	char rooted[PATH_MAX];

	snprintf(rooted, sizeof(rooted), "%s%s", search->root, path);
	if (device_tree_is_boot_flash(search->root, rooted)) {
		fprintf(search->out,
			"# %s leads to the Pi's boot flash. Never use it for a panel.\n", path);
		return false;
	}
	fprintf(search->out,
		"# SPI bus %s\n"
		"#   A panel on SPI cannot be detected. Do not use these lines with e-paper: they can damage it.\n"
		"#   For an SSD1306 with D/C on BCM 24 and reset on 25:\n\n"
		"[panel]\nmodel = ssd1306:128x64\nbus = spi\n[spi]\ndevice = %s\n\n",
		path, path);
	return true;
}

static void print_kernel_settings(const char *path, FILE *out)
{
	fprintf(out, "\n[panel]\nmodel = kernel:%s\nbus = kernel\n\n", path);
}

static bool visit_framebuffer(const struct search *search, const char *path)
{
	struct attribute name = read_text(search, "graphics", path, "name");
	struct attribute size = read_text(search, "graphics", path, "virtual_size");
	char *comma = strchr(size.bytes, ',');

	if (comma)
		*comma = 'x';
	fprintf(search->out, "# Kernel display %s%s%s%s%s\n", path, *name.bytes ? ", " : "",
		name.bytes, comma ? ", " : "", size.bytes);
	print_kernel_settings(path, search->out);
	return true;
}

/* `path` is a connector's folder, such as /sys/class/drm/card0-HDMI-A-1. */
static bool visit_connector(const struct search *search, const char *path)
{
	struct attribute status = read_text(search, "drm", path, "status");
	struct attribute mode = read_text(search, "drm", path, "modes");
	const char *name = strrchr(path, '/') + 1, *port = strchr(name, '-') + 1;
	char card[64];

	if (strncmp(port, "Writeback", strlen("Writeback")) == 0)
		return false;
	snprintf(card, sizeof(card), "/dev/dri/%.*s", (int)(port - 1 - name), name);
	if (strcmp(status.bytes, "disconnected") == 0) {
		fprintf(search->out, "# Kernel display %s, %s: nothing is connected\n", card, port);
		return true;
	}
	fprintf(search->out, "# Kernel display %s, %s%s%s\n", card, port, *mode.bytes ? ", " : "",
		mode.bytes);
	print_kernel_settings(card, search->out);
	return true;
}

void cog_detect(const char *root, FILE *out)
{
	const struct search search = { root, out };
	size_t displays;

	fputs("# Copy one group of settings below into triplane.conf.\n", out);
	if (!visit_all(&search, "/dev/i2c-[0-9]*", visit_i2c))
		fputs("# No I2C bus on the header. To switch it on: sudo raspi-config nonint do_i2c 0\n",
		      out);
	if (!visit_all(&search, "/dev/spidev[0-9]*", visit_spi))
		fputs("# No SPI bus on the header. To switch it on: sudo raspi-config nonint do_spi 0\n",
		      out);
	displays = visit_all(&search, "/sys/class/drm/card[0-9]*-*", visit_connector);
	displays += visit_all(&search, "/dev/fb[0-9]*", visit_framebuffer);
	if (!displays)
		fputs("# No kernel display.\n", out);
}
