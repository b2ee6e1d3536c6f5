/* The records of the state file, in the order in which they come. */
#ifndef TRIPLANE_STATE_RECORDS_H
#define TRIPLANE_STATE_RECORDS_H

#include "protocol/wire.h"

#define STATE_MAGIC "TRPS"
#define STATE_MAGIC_SIZE 4
#define STATE_CHECKSUM_SIZE 4
#define STATE_VERSION 1

/* In a row of cells, each is its code point in four bytes, its span, and whether it is inverse. */
#define STATE_CELL_SIZE 6
/* More columns or rows than any panel has. */
#define STATE_GRID_SIDE_MAX 1024

/*
 * Records 5 to 9 belong to the surface before them. Surfaces go from the bottom up.
 * Record 11 belongs to the reading after it, whose value and style are then only for release 1.1.
 *
 * A screen's first settings are the ones in force. Where `has_defaults` is 0, they are those of
 * every owner on it; otherwise each surface has those of its own owner.
 */
/* clang-format off */
#define STATE_RECORDS(M, F, O) \
	M(0x01, saved_header,  F(u16, version) F(u64, wall_ms)) \
	M(0x02, saved_panel,   F(u8, backlight) F(u8, power) F(str, pin) F(blob, calibration) \
	                       O(u8, has_contrast) O(u8, contrast)) \
	M(0x03, saved_screen,  F(str, name) F(u8, priority) F(u32, dwell_ms) O(u8, has_defaults) \
	                       O(u8, default_priority) O(u32, default_dwell_ms)) \
	M(0x04, saved_surface, F(u64, id) F(str, name) F(str, owner) F(str, client) F(str, screen) \
	                       F(u8, grid) F(u16, width) F(u16, height) F(i16, x) F(i16, y) \
	                       F(i32, z) F(u8, blend) F(u8, visible) F(u8, blink) F(u8, input) \
	                       F(u8, queue) F(u32, ttl_ms) F(u8, ttl_running) F(blob, annotation) \
	                       O(u8, has_settings) O(u8, priority) O(u32, dwell_ms)) \
	M(0x05, saved_rows,    F(u16, top) F(u16, count) F(blob, bits)) \
	M(0x06, saved_glyph,   F(u8, index) F(u8, span) F(blob, bits)) \
	M(0x07, saved_cells,   F(u16, row) F(blob, cells)) \
	M(0x08, saved_cursor,  F(u16, column) F(u16, row) F(u8, shape) F(u8, blink)) \
	M(0x09, saved_stale,   F(u32, after_ms) F(blob, bits)) \
	M(0x0a, saved_reading, F(u64, id) F(str, name) F(str, owner) F(u64, age_ms) F(str, value) \
	                       F(str, label) F(str, unit) F(str, icon) F(u8, style) F(f64, min) \
	                       F(f64, max) F(str, screen) F(u32, stale_ms) F(str, history_unit) \
	                       F(blob, history) F(u64, put_wall_ms)) \
	M(0x0b, saved_details, F(str, text) F(u8, style) F(u8, no_label) F(f64, multiply) \
	                       F(u8, decimals) F(str, words) F(str, warn) F(str, critical) \
	                       F(u8, level) F(u32, span_ms) F(u32, ttl_ms) F(u32, phase) \
	                       F(u32, samples) O(str, limit_unit))

WIRE_DECLARE(STATE_RECORDS)

union state_record {
	uint8_t opcode;
	STATE_RECORDS(WIRE_VARIANT, , )
};
/* clang-format on */

/* NULL for a record of a later release. */
const struct wire_schema *state_record_schema(uint8_t opcode);

#endif
