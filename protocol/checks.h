/* The rules for values that the config, the protocol and the state file can each give. */
#ifndef TRIPLANE_PROTOCOL_CHECKS_H
#define TRIPLANE_PROTOCOL_CHECKS_H

#include <stdint.h>

#include "common/error.h"
#include "protocol/triplane-protocol.h"

#define DWELL_MIN_MS 10U
#define DWELL_MAX_MS 86400000U

/* The nearest dwell that is allowed. 0, for the default, stays. */
static inline uint32_t dwell_clamp(uint32_t dwell_ms)
{
	return dwell_ms ? CLAMP(dwell_ms, DWELL_MIN_MS, DWELL_MAX_MS) : 0;
}

static inline int calibration_check(const double matrix[6], struct error *error)
{
	if (matrix[0] * matrix[4] != matrix[1] * matrix[3])
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID,
			      "puts every touch on one line; run 'triplane calibrate'");
}

#endif
