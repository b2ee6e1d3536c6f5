#include "tests/cog/kernel.h"

#include <errno.h>
#include <ftw.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/config/parse.h"

struct kernel kernel;

static int fail_with(int code)
{
	errno = code;
	return -1;
}

static int i2c_transfer(const struct i2c_rdwr_ioctl_data *call)
{
	const struct i2c_msg *message = call->msgs;
	size_t used = strlen(kernel.messages);
	bool reads = message->flags & I2C_M_RD;

	if (call->nmsgs != 1 || message->len > 8192)
		return fail_with(EINVAL);
	snprintf(kernel.messages + used, sizeof(kernel.messages) - used, reads ? " %x:r" : " %x:%d",
		 message->addr, message->len);
	if (kernel.failure)
		return fail_with(kernel.failure);
	/* A message has a second. At 10 kHz, a Pi whose core clock is idle gives only 6,250 Hz. */
	if ((1 + message->len) * 9 > 6250)
		return fail_with(ETIMEDOUT);
	if (reads ? !sim_i2c_read(kernel.sim, message->addr, message->buf)
		  : !sim_i2c_write(kernel.sim, message->addr, message->buf, message->len))
		return fail_with(kernel.no_answer_code);
	return 1;
}

static int spi_transfer(const struct spi_ioc_transfer *transfer)
{
	if (transfer->len > kernel.spi_bufsiz)
		return fail_with(EMSGSIZE);
	sim_spi(kernel.sim, kernel.spi_mode, transfer->speed_hz,
		(const uint8_t *)(uintptr_t)transfer->tx_buf, transfer->len);
	return (int)transfer->len;
}

/* Takes the place of the C library's, for this program. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	(void)fd;
	kernel.calls++;
	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)argument = kernel.i2c_functions;
		return kernel.i2c_functions ? 0 : fail_with(ENOTTY);
	case I2C_SLAVE:
		return (intptr_t)argument == kernel.held_address ? fail_with(EBUSY) : 0;
	case I2C_RDWR:
		return i2c_transfer(argument);
	case SPI_IOC_WR_MODE:
		kernel.spi_mode = *(uint8_t *)argument;
		return 0;
	case SPI_IOC_MESSAGE(1):
		return spi_transfer(argument);
	default:
		return fail_with(ENOTTY);
	}
}

static void make_folders(const char *name, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s/%s", kernel.root, name);
	for (char *slash = path + strlen(kernel.root); (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
}

void kernel_link(const char *name, const char *target)
{
	char path[PATH_MAX];

	make_folders(name, path);
	ck_assert_int_eq(symlink(target, path), 0);
}

void kernel_put_bytes(const char *name, const char *bytes, size_t size)
{
	char path[PATH_MAX];
	FILE *file;

	make_folders(name, path);
	file = fopen(path, "we");
	ck_assert_ptr_nonnull(file);
	ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
	fclose(file);
}

void kernel_put(const char *name, const char *text)
{
	kernel_put_bytes(name, text, strlen(text));
}

void kernel_connect(const char *chip, int width, int height, int address)
{
	struct error error;

	sim_destroy(kernel.sim);
	kernel.module = (struct sim_cog_module){ .chip = chip };
	kernel.sim = sim_create(&(struct sim_config){ .chip = &sim_cog_chip,
						      .interface = SIM_TRANSFERS,
						      .i2c_address = address,
						      .width = width,
						      .height = height,
						      .variant = &kernel.module,
						      .unwired = SIM_POWER },
				&error);
	ck_assert_ptr_nonnull(kernel.sim);
}

void kernel_set_up(void)
{
	memset(&kernel, 0, sizeof(kernel));
	strcpy(kernel.root, "/tmp/triplane-devices-XXXXXX");
	ck_assert_ptr_nonnull(mkdtemp(kernel.root));
	kernel.i2c_functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_QUICK;
	kernel.no_answer_code = EREMOTEIO;
	kernel.spi_mode = SPI_MODE_3;
	kernel_connect("ssd1306", 128, 64, 0x3c);
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	(void)status;
	(void)type;
	(void)walk;
	return remove(path);
}

void kernel_tear_down(void)
{
	sim_destroy(kernel.sim);
	nftw(kernel.root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

void kernel_configure(struct rig *rig, const char *settings)
{
	struct config *config;
	struct error error;
	char text[512];

	snprintf(text, sizeof(text),
		 "i2c.device = %s/dev/i2c-1\nspi.device = %s/dev/spidev0.0\n%s\n", kernel.root,
		 kernel.root, settings);
	config = parse(text);
	*rig = (struct rig){ .config = config->panel };
	config_destroy(config);
	rig->config.bus.root = kernel.root;
	ck_assert_int_eq(panel_config_resolve(&rig->config, &error), 0);
}

void expect_in(const char *text, const char *part)
{
	ck_assert_msg(strstr(text, part), "no \"%s\" in: %s", part, text);
}
