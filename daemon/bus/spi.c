/* Bytes out through spidev, gathered into transfers no larger than the kernel takes. */
#include "daemon/bus/spi.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/bus/device_tree.h"

/* The default of spidev's bufsiz parameter. */
#define TRANSFER_MAX 4096

struct spi {
	int fd;
	uint32_t speed_hz;
	size_t queued, transfer_max;
	uint8_t queue[TRANSFER_MAX];
};

static const char *advice(int cause)
{
	switch (cause) {
	case ENOENT:
		return "put dtparam=spi=on in config.txt and reboot, or set spi.device; if SPI is on, a kernel driver may hold this chip select, so remove its dtoverlay line";
	case EACCES:
	case EPERM:
		return "run as a user in the device's group (spi, on Raspberry Pi OS)";
	default:
		return "set spi.device to a spidev device, such as /dev/spidev0.0";
	}
}

static int set_up(struct spi *spi, const char *path, uint8_t mode, struct error *error)
{
	spi->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (spi->fd < 0)
		return error_set(error, "cannot open %s: %s; %s", path, strerror(errno),
				 advice(errno));
	if (flock(spi->fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		return error_set(error, "%s is in use; stop the other triplaned", path);
	if (ioctl(spi->fd, SPI_IOC_WR_MODE, &mode) == 0)
		return 0;
	if (errno == EINVAL)
		return error_set(
			error,
			"%s cannot do SPI mode %d; use SPI0, or panel.bus = gpio on the same pins",
			path, mode);
	return error_set(error, "cannot set up %s: %s; %s", path, strerror(errno), advice(errno));
}

int spi_check_device(const struct bus_config *config, struct error *error)
{
	if (!device_tree_is_boot_flash(config->root, config->spi_device))
		return 0;
	return error_set_keys(
		error, "spi.device", NULL,
		"%s leads to the Pi's boot flash, and writing to it could stop the Pi from starting; switch the header's SPI on with \"sudo raspi-config nonint do_spi 0\", remove any dtoverlay=spi-gpio40-45 from config.txt, reboot, and use /dev/spidev0.0",
		config->spi_device);
}

struct spi *spi_open(const struct bus_config *config, uint8_t mode, struct error *error)
{
	struct spi *spi;

	if (spi_check_device(config, error) < 0)
		return NULL;
	spi = calloc(1, sizeof(*spi));
	if (!spi) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	spi->speed_hz = config->spi_speed_hz;
	spi->transfer_max = TRANSFER_MAX;
	if (set_up(spi, config->spi_device, mode, error) < 0) {
		spi_close(spi);
		return NULL;
	}
	return spi;
}

void spi_close(struct spi *spi)
{
	if (spi && spi->fd >= 0)
		close(spi->fd);
	free(spi);
}

bool spi_queued(const struct spi *spi)
{
	return spi->queued;
}

bool spi_has_room(const struct spi *spi, size_t size)
{
	return size <= sizeof(spi->queue) - spi->queued;
}

void spi_queue(struct spi *spi, const uint8_t *bytes, size_t size)
{
	if (!spi_has_room(spi, size))
		return;
	memcpy(spi->queue + spi->queued, bytes, size);
	spi->queued += size;
}

int spi_send(struct spi *spi, struct error *error)
{
	size_t size = spi->queued;

	spi->queued = 0;
	for (size_t sent = 0; sent < size;) {
		struct spi_ioc_transfer transfer = {
			.tx_buf = (uintptr_t)(spi->queue + sent),
			.len = MIN(size - sent, spi->transfer_max),
			.speed_hz = spi->speed_hz,
			.bits_per_word = 8,
		};

		if (ioctl(spi->fd, SPI_IOC_MESSAGE(1), &transfer) >= 0)
			sent += transfer.len;
		else if (errno == EMSGSIZE && transfer.len > 1)
			/* bufsiz was lowered, and nothing was sent. */
			spi->transfer_max = transfer.len / 2;
		else
			return error_set(error,
					 "an SPI transfer failed: %s; look in the kernel's log",
					 strerror(errno));
	}
	return 0;
}
