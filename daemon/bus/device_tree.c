#include "daemon/bus/device_tree.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/macros.h"

#define TREE "/sys/firmware/devicetree/base"

/* The Pi 5 family's flash has a controller of its own. */
#define PI5_FLASH_CONTROLLER "/spi@7d004000/"
#define PI5_FLASH_USUAL_NAME "spidev10."
/* On the Pi 4 family, an overlay moves SPI0 to the flash's pins. */
#define PI4_CHIP "brcm,bcm2711"
#define PI4_FLASH_SELECT_PIN 43

struct device {
	/* After any links. */
	char name[NAME_MAX + 1];
	bool is_in_sysfs;
	/* Its folder in /sys, and its node's path within the tree, which is empty if it has none.
	 */
	char folder[PATH_MAX], node[256];
};

/* Zeros follow it, so it is also a string. */
struct property {
	size_t size;
	char bytes[256];
};

static struct property read_property(const char *folder, const char *name)
{
	struct property property = { 0 };
	char path[2 * PATH_MAX];
	ssize_t size;
	int fd;

	snprintf(path, sizeof(path), "%s%s", folder, name);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return property;
	size = read(fd, property.bytes, sizeof(property.bytes) - 1);
	property.size = size > 0 ? (size_t)size : 0;
	close(fd);
	return property;
}

static bool lists(const struct property *property, const char *word)
{
	return memmem(property->bytes, property->size, word, strlen(word));
}

/* The link's text is enough. In a container, what it leads to may be hidden. */
static void find_node(struct device *device)
{
	char link[PATH_MAX + 32], target[PATH_MAX] = "";
	const char *base;

	snprintf(link, sizeof(link), "%s/device/of_node", device->folder);
	if (readlink(link, target, sizeof(target) - 1) < 0)
		return;
	base = strstr(target, "/base/");
	snprintf(device->node, sizeof(device->node), "%.255s",
		 base ? base + strlen("/base") : target);
}

static void find_device(struct device *device, const char *root, const char *class,
			const char *path)
{
	char real[PATH_MAX];
	struct stat status;

	*device = (struct device){ 0 };
	if (!realpath(path, real) || stat(real, &status) < 0)
		return;
	snprintf(device->name, sizeof(device->name), "%s", strrchr(real, '/') + 1);
	/* A device file can have any name, but its number is the kernel's. */
	if (S_ISCHR(status.st_mode))
		snprintf(device->folder, sizeof(device->folder), "%s/sys/dev/char/%u:%u", root,
			 major(status.st_rdev), minor(status.st_rdev));
	else
		snprintf(device->folder, sizeof(device->folder), "%s/sys/class/%s/%s", root, class,
			 device->name);
	device->is_in_sysfs = access(device->folder, F_OK) == 0;
	find_node(device);
}

/* Each chip select is a GPIO chip, a pin and flags; or one zero, for the controller's own. */
static bool has_select_pin(const struct device *device, uint32_t pin)
{
	struct property selects = read_property(device->folder, "/device/of_node/../cs-gpios");
	uint32_t cells[sizeof(selects.bytes) / sizeof(uint32_t)];

	memcpy(cells, selects.bytes, sizeof(cells));
	for (size_t i = 0; i + 1 < selects.size / sizeof(uint32_t); i += cells[i] ? 3 : 1) {
		if (cells[i] && ntohl(cells[i + 1]) == pin)
			return true;
	}
	return false;
}

bool device_tree_is_boot_flash(const char *root, const char *path)
{
	struct property machine = read_property(root, TREE "/compatible");
	struct device device;

	find_device(&device, root, "spidev", path);
	if (!device.is_in_sysfs)
		return strstr(device.name, PI5_FLASH_USUAL_NAME) == device.name;
	return strstr(device.node, PI5_FLASH_CONTROLLER) ||
	       (lists(&machine, PI4_CHIP) && has_select_pin(&device, PI4_FLASH_SELECT_PIN));
}

/* Whether it is the node with this label, or behind a multiplexer on that. */
static bool is_under_label(const struct device *device, const char *root, const char *label)
{
	struct property node;
	char name[128];
	size_t length;

	snprintf(name, sizeof(name), TREE "/__symbols__/%s", label);
	node = read_property(root, name);
	length = strlen(node.bytes);
	return length && strncmp(device->node, node.bytes, length) == 0 &&
	       (!device->node[length] || device->node[length] == '/');
}

enum i2c_use device_tree_i2c_use(const char *root, const char *path)
{
	/* The last is the multiplexer's parent, which reaches whichever bus was used last. */
	static const char *const camera_labels[] = { "i2c_csi_dsi", "i2c_csi_dsi0", "i2c_csi_dsi1",
						     "i2c0if" };
	struct property kind;
	struct device device;

	find_device(&device, root, "i2c-dev", path);
	kind = read_property(device.folder, "/device/of_node/compatible");
	/* Before the Pi 4, HDMI had a controller of the ordinary kind. */
	if (lists(&kind, "hdmi") || lists(&kind, "brcmstb") || strstr(device.node, "/i2c@7e805000"))
		return I2C_USE_HDMI;
	for (size_t i = 0; i < ARRAY_SIZE(camera_labels); i++) {
		if (is_under_label(&device, root, camera_labels[i]))
			return I2C_USE_CAMERA;
	}
	if (strstr(device.node, "/i2c0mux/i2c@1"))
		return I2C_USE_CAMERA;
	return strstr(device.node, "/i2c0mux/i2c@0") ? I2C_USE_HAT_EEPROM : I2C_USE_HEADER;
}
