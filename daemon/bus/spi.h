/* Bytes out through spidev, gathered into transfers no larger than the kernel takes. */
#ifndef TRIPLANE_BUS_SPI_H
#define TRIPLANE_BUS_SPI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "daemon/bus/config.h"

struct spi;

/* Refuses a Raspberry Pi's boot flash, which a panel's bytes could erase. Opens no device. */
int spi_check_device(const struct bus_config *config, struct error *error);

/* The config's device, after spi_check_device(). `mode` is from 0 to 3. NULL on failure. */
struct spi *spi_open(const struct bus_config *config, uint8_t mode, struct error *error);
void spi_close(struct spi *spi);

bool spi_queued(const struct spi *spi);
bool spi_has_room(const struct spi *spi, size_t size);

/* Drops bytes that there is no room for. */
void spi_queue(struct spi *spi, const uint8_t *bytes, size_t size);

/* Returns once the queue has left the pin. It is empty afterwards, either way. 0 or -1. */
int spi_send(struct spi *spi, struct error *error);

#endif
