#include "tests/pi/buses.h"

/* As in the device tree that tests/pi/host.sh makes. */
#define SDA (1U << 2)
#define SCL (1U << 3)
#define CE0 (1U << 8)
#define MOSI (1U << 10)
#define SCLK (1U << 11)

/* The log has no timing. */
#define SPI_HZ 1000000

void decode_i2c(struct decoder *decoder, uint32_t levels, struct sim *sim)
{
	uint32_t changed = levels ^ decoder->levels;

	decoder->levels = levels;
	if (!(levels & SCL))
		return;
	if (changed & SCL) {
		decoder->word = decoder->word << 1 | !!(levels & SDA);
		/* The ninth bit is the acknowledgement. */
		if (++decoder->bits % 9 == 0 && decoder->size < sizeof(decoder->message))
			decoder->message[decoder->size++] = (uint8_t)(decoder->word >> 1);
	} else if (changed & SDA) {
		/* A start or a stop. Either ends a message, whose lowest address bit is 0 to write.
		 */
		if (decoder->active && decoder->size && !(decoder->message[0] & 1))
			sim_i2c_write(sim, decoder->message[0] >> 1, decoder->message + 1,
				      decoder->size - 1);
		decoder->active = !(levels & SDA);
		decoder->bits = 0;
		decoder->size = 0;
	}
}

void decode_spi(struct decoder *decoder, uint32_t levels, struct sim *sim)
{
	uint32_t changed = levels ^ decoder->levels;

	decoder->levels = levels;
	if (changed & CE0) {
		decoder->active = !(levels & CE0);
		decoder->spi_mode = levels & SCLK ? 3 : 0;
		decoder->bits = 0;
	} else if (decoder->active && changed & levels & SCLK) {
		uint8_t byte = decoder->word = decoder->word << 1 | !!(levels & MOSI);

		if (++decoder->bits % 8 == 0)
			sim_spi(sim, decoder->spi_mode, SPI_HZ, &byte, 1);
	}
}
