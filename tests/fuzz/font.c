/* The readers of BDF and PSF fonts. What they write must need no more repair. */
#include <stdlib.h>
#include <string.h>

#include "daemon/fonts/bdf.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	for (int is_psf = 0; is_psf < 2; is_psf++) {
		struct buffer once = { 0 }, twice = { 0 };

		if (!(is_psf ? bdf_from_psf : bdf_repair)(data, size, &once) &&
		    (bdf_repair(once.data, once.size, &twice) || once.size != twice.size ||
		     memcmp(once.data, twice.data, once.size) != 0))
			abort();
		buffer_finish(&once);
		buffer_finish(&twice);
	}
	return 0;
}
