/* Opens an i2c-dev device, carries its messages, and says what to do when either fails. */
#include "daemon/bus/i2c.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char *advice(int cause)
{
	switch (cause) {
	case ENOENT:
		return "switch I2C on with \"sudo raspi-config nonint do_i2c 0\" (or put dtparam=i2c_arm=on in config.txt and i2c-dev in /etc/modules, and reboot), or set i2c.device";
	case EACCES:
	case EPERM:
		return "run as a user in the device's group: \"sudo adduser $USER i2c\", then log in again";
	default:
		return "set i2c.device to an I2C bus; \"triplaned --detect\" lists them";
	}
}

static enum i2c_result refuse(const struct i2c *i2c, const char *verb, struct error *error)
{
	error_format(error, 0, "cannot %s %s: %s; %s", verb, i2c->path, strerror(errno),
		     advice(errno));
	return I2C_FAILED;
}

static enum i2c_result claim_address(struct i2c *i2c, struct error *error)
{
	/* One byte for each address, so that two daemons can share a bus. */
	struct flock lock = { .l_type = F_WRLCK, .l_start = i2c->address, .l_len = 1 };

	if (ioctl(i2c->fd, I2C_SLAVE, (unsigned long)i2c->address) < 0) {
		if (errno != EBUSY)
			return refuse(i2c, "use", error);
		error_format(
			error, 0,
			"a kernel driver holds address 0x%02x on %s; remove its line (such as dtoverlay=ssd1306) from config.txt and reboot, or use it as a kernel display, which \"triplaned --detect\" lists",
			i2c->address, i2c->path);
		return I2C_IN_USE;
	}
	if (fcntl(i2c->fd, F_OFD_SETLK, &lock) < 0 && (errno == EAGAIN || errno == EACCES)) {
		error_format(
			error, 0,
			"address 0x%02x on %s is in use; stop the other triplaned, or set i2c.address",
			i2c->address, i2c->path);
		return I2C_IN_USE;
	}
	return I2C_OK;
}

enum i2c_result i2c_open(struct i2c *i2c, const char *path, int address, struct error *error)
{
	unsigned long functions = 0;

	*i2c = (struct i2c){ .path = path, .address = address };
	i2c->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (i2c->fd < 0)
		return refuse(i2c, "open", error);
	if (ioctl(i2c->fd, I2C_FUNCS, &functions) < 0)
		return refuse(i2c, "use", error);
	if (!(functions & I2C_FUNC_I2C)) {
		error_format(
			error, 0,
			"%s is an SMBus, which cannot send a display's messages; set i2c.device to another bus",
			path);
		return I2C_FAILED;
	}
	i2c->sends_empty = functions & I2C_FUNC_SMBUS_QUICK;
	return claim_address(i2c, error);
}

void i2c_close(struct i2c *i2c)
{
	if (i2c->path && i2c->fd >= 0)
		close(i2c->fd);
	i2c->fd = -1;
}

void i2c_explain_no_answer(const char *path, int address, struct error *error)
{
	error_format(
		error, 0,
		"nothing answers at address 0x%02x on %s; check the panel's four wires, or set i2c.address to what \"triplaned --detect\" finds",
		address, path);
}

/* Not write(), which cuts a long message short and reports no error. */
static enum i2c_result transfer(struct i2c *i2c, struct i2c_msg message, struct error *error)
{
	struct i2c_rdwr_ioctl_data call = { &message, 1 };

	message.addr = i2c->address;
	if (ioctl(i2c->fd, I2C_RDWR, &call) >= 0)
		return I2C_OK;
	/* Adapters differ in the code that they give for a missing acknowledgement. */
	if (errno == ENXIO || errno == EREMOTEIO || errno == EIO) {
		i2c_explain_no_answer(i2c->path, i2c->address, error);
		return I2C_NO_ANSWER;
	}
	if (errno == ETIMEDOUT || errno == EAGAIN || errno == EBUSY) {
		error_format(
			error, 0,
			"SDA or SCL of %s stays low; check the panel's supply, and for a short circuit",
			i2c->path);
		return I2C_NO_ANSWER;
	}
	error_format(error, 0, "a message on %s failed: %s; look in the kernel's log", i2c->path,
		     strerror(errno));
	return I2C_FAILED;
}

enum i2c_result i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t size, struct error *error)
{
	return transfer(i2c, (struct i2c_msg){ .len = size, .buf = (uint8_t *)bytes }, error);
}

enum i2c_result i2c_read(struct i2c *i2c, uint8_t *byte, struct error *error)
{
	return transfer(i2c, (struct i2c_msg){ .flags = I2C_M_RD, .len = 1, .buf = byte }, error);
}

enum i2c_result i2c_probe(struct i2c *i2c, struct error *error)
{
	uint8_t byte = 0;

	return i2c->sends_empty ? i2c_write(i2c, &byte, 0, error) : i2c_read(i2c, &byte, error);
}
