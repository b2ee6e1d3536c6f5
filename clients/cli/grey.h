/* Greys, as patterns of dots. */
#ifndef TRIPLANE_CLI_GREY_H
#define TRIPLANE_CLI_GREY_H

#include <stdint.h>

/* An 8x8 pattern with that share of ink, spread as in Bayer's matrix. */
static inline void grey_pattern(double percent, uint8_t pattern[8])
{
	for (int y = 0; y < 8; y++) {
		pattern[y] = 0;
		for (int x = 0; x < 8; x++) {
			int rank = 0;

			for (int bit = 0; bit < 3; bit++)
				rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
			if (rank + 0.5 < percent * 64 / 100)
				pattern[y] |= 0x80 >> x;
		}
	}
}

#endif
