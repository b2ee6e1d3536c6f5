/* Any bytes, fed in pieces, give only clean lines, and any line is safe to read as a number. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "common/net/address.h"
#include "common/text/decode.h"
#include "common/value/number.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_line(const struct decoded_line *line)
{
	struct number_reading reading;
	struct address address;
	struct error error;
	double value;
	bool percent;

	if (strlen(line->text) != line->size || strchr(line->text, '\n') ||
	    u8_check((const uint8_t *)line->text, line->size))
		abort();
	if (number_parse_real(line->text, &value, &percent, &error) == 0 && !isfinite(value))
		abort();
	if (strchr(number_parse_reading(line->text).unit, ' ') ||
	    (number_parse_measurement(line->text, "kW", &reading, &error) == 0 &&
	     isinf(reading.value)))
		abort();
	if (address_parse(line->text, &address, &error) == 0 && !*address.host)
		abort();
}

static void check_stream(const char *text)
{
	if (text && u8_check((const uint8_t *)text, strlen(text)))
		abort();
}

/* The first byte chooses the options, and the second the size of the pieces. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const encodings[] = { NULL, "gbk", "latin-1", "utf-16" };

	if (size < 2)
		return 0;

	const struct decode_options options = {
		.encoding = encodings[data[0] & 3],
		.max_line_size = data[0] >> 3,
	};
	struct error error;
	struct decoder *decoder = decoder_create(&options, &error);
	struct decoded_line line;

	for (size_t at = 2, piece = 1; piece; at += piece) {
		piece = MIN(size - at, data[1] + 1U);
		decoder_feed(decoder, data + at, piece, &error);
		if (data[0] & 4) {
			check_stream(decoder_take_all(decoder, &error));
			continue;
		}
		for (int result; (result = decoder_next(decoder, &line, &error));)
			if (result > 0)
				check_line(&line);
	}
	decoder_destroy(decoder);
	return 0;
}
