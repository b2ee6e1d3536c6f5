/* For --detect: lists the I2C and SPI buses and the kernel's displays, with lines to paste. */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/bus/i2c.h"
#include "daemon/controllers/cog/config.h"

/* Of the OLEDs. No other is tried, as even an empty message changes the state of some chips. */
static const int addresses[] = { 0x3c, 0x3d };

struct search {
	/* What stands for /, and is left out of what is printed. */
	const char *root;
	FILE *out;
};

typedef void visit_function(const struct search *search, const char *path);

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* Visits each path that matches, without the root, and returns how many did. */
static size_t visit_all(const struct search *search, const char *pattern, visit_function *visit)
{
	char rooted[PATH_MAX];
	glob_t found;
	size_t count;

	snprintf(rooted, sizeof(rooted), "%s%s", search->root, pattern);
	if (glob(rooted, GLOB_NOSORT, NULL, &found) != 0)
		return 0;
	count = found.gl_pathc;
	qsort(found.gl_pathv, count, sizeof(char *), compare_paths);
	for (size_t i = 0; i < count; i++)
		visit(search, found.gl_pathv[i] + strlen(search->root));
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

static void try_address(const struct search *search, const char *path, int address, int *answers)
{
	char rooted[PATH_MAX];
	enum i2c_result result;
	struct error error;
	struct i2c i2c;

	snprintf(rooted, sizeof(rooted), "%s%s", search->root, path);
	result = i2c_open(&i2c, rooted, address, &error);
	if (result == I2C_OK)
		result = i2c_probe(&i2c, &error);
	i2c_close(&i2c);
	if (result == I2C_NO_ANSWER)
		return;
	*answers = result == I2C_FAILED ? -1 : *answers + 1;
	if (result != I2C_OK) {
		fprintf(search->out, "#   %s.\n", error.text);
		return;
	}
	fprintf(search->out,
		"#   Something answers at 0x%02x. If it is a 0.96\" OLED:\n\n"
		"[panel]\nmodel = ssd1306:128x64\nbus = i2c\n[i2c]\ndevice = %s\naddress = 0x%02x\n\n"
		"#   The chip and the size cannot be detected. Most 0.91\" OLEDs are ssd1306:128x32,\n"
		"#   most 1.3\" are sh1106:128x64, and most 2.42\" are ssd1309:128x64.\n",
		address, path, address);
}

static void visit_i2c(const struct search *search, const char *path)
{
	struct attribute name = read_text(search, "i2c-dev", path, "name");
	struct attribute kind = read_text(search, "i2c-dev", path, "device/of_node/compatible");
	struct attribute clock =
		read_attribute(search, "i2c-dev", path, "device/of_node/clock-frequency");
	uint32_t clock_hz = 0;
	int answers = 0;

	for (int i = 0; i < 4; i++)
		clock_hz = clock_hz << 8 | (uint8_t)clock.bytes[i];
	fprintf(search->out, "# I2C bus %s%s%s", path, *name.bytes ? ", " : "", name.bytes);
	if (clock_hz)
		fprintf(search->out, ", %u kHz", clock_hz / 1000);
	fputc('\n', search->out);
	/* On the Pi 4 and 5, these may answer at every address. */
	if (strstr(kind.bytes, "hdmi") || strstr(kind.bytes, "brcmstb")) {
		fputs("#   It belongs to an HDMI port, and is not tried.\n", search->out);
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(addresses) && answers >= 0; i++)
		try_address(search, path, addresses[i], &answers);
	if (answers == 0)
		fputs("#   Nothing answers at 0x3c or 0x3d. If an OLED is there, check its four wires.\n",
		      search->out);
	if (answers > 0 && clock_hz && clock_hz < 400000)
		fputs("#   For a faster picture, put dtparam=i2c_arm_baudrate=400000 in config.txt.\n",
		      search->out);
}

static void visit_spi(const struct search *search, const char *path)
{
	fprintf(search->out,
		"# SPI bus %s\n"
		"#   A panel on SPI cannot be detected. For an SSD1306 with D/C on BCM 24 and reset on 25:\n\n"
		"[panel]\nmodel = ssd1306:128x64\nbus = spi\n[spi]\ndevice = %s\n\n",
		path, path);
}

static void print_kernel_settings(const char *path, FILE *out)
{
	fprintf(out, "\n[panel]\nmodel = kernel:%s\nbus = kernel\n\n", path);
}

static void visit_framebuffer(const struct search *search, const char *path)
{
	struct attribute name = read_text(search, "graphics", path, "name");
	struct attribute size = read_text(search, "graphics", path, "virtual_size");
	char *comma = strchr(size.bytes, ',');

	if (comma)
		*comma = 'x';
	fprintf(search->out, "# Kernel display %s%s%s%s%s\n", path, *name.bytes ? ", " : "",
		name.bytes, comma ? ", " : "", size.bytes);
	print_kernel_settings(path, search->out);
}

/* `path` is a connector's folder, such as /sys/class/drm/card0-HDMI-A-1. */
static void visit_connector(const struct search *search, const char *path)
{
	struct attribute status = read_text(search, "drm", path, "status");
	struct attribute mode = read_text(search, "drm", path, "modes");
	const char *name = strrchr(path, '/') + 1, *port = strchr(name, '-') + 1;
	char card[64];

	if (strncmp(port, "Writeback", strlen("Writeback")) == 0)
		return;
	snprintf(card, sizeof(card), "/dev/dri/%.*s", (int)(port - 1 - name), name);
	if (strcmp(status.bytes, "disconnected") == 0) {
		fprintf(search->out, "# Kernel display %s, %s: nothing is connected\n", card, port);
		return;
	}
	fprintf(search->out, "# Kernel display %s, %s%s%s\n", card, port, *mode.bytes ? ", " : "",
		mode.bytes);
	print_kernel_settings(card, search->out);
}

void cog_detect(const char *root, FILE *out)
{
	const struct search search = { root, out };
	size_t displays;

	fputs("# Copy one group of settings below into triplane.conf.\n", out);
	if (!visit_all(&search, "/dev/i2c-[0-9]*", visit_i2c))
		fputs("# No I2C bus. To switch it on: sudo raspi-config nonint do_i2c 0\n", out);
	if (!visit_all(&search, "/dev/spidev[0-9]*", visit_spi))
		fputs("# No SPI bus. To switch it on: sudo raspi-config nonint do_spi 0\n", out);
	displays = visit_all(&search, "/sys/class/drm/card[0-9]*-*", visit_connector);
	displays += visit_all(&search, "/dev/fb[0-9]*", visit_framebuffer);
	if (!displays)
		fputs("# No kernel display.\n", out);
}
