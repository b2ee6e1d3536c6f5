/* Bytes out through spidev, gathered into transfers no larger than the kernel takes. */
#ifndef TRIPLANE_BUS_SPI_H
#define TRIPLANE_BUS_SPI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

struct spi;

/* `mode` is from 0 to 3. NULL on failure. */
struct spi *spi_open(const char *path, uint8_t mode, uint32_t speed_hz, struct error *error);
void spi_close(struct spi *spi);

bool spi_queued(const struct spi *spi);
bool spi_has_room(const struct spi *spi, size_t size);

/* Drops bytes that there is no room for. */
void spi_queue(struct spi *spi, const uint8_t *bytes, size_t size);

/* Returns once the queue has left the pin. It is empty afterwards, either way. 0 or -1. */
int spi_send(struct spi *spi, struct error *error);

#endif
