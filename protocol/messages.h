/*
 * Every message of the protocol; docs/protocol.md says what they mean.
 * A later release may add rows, and optional fields at the end of a row, and nothing else.
 */
#ifndef TRIPLANE_PROTOCOL_MESSAGES_H
#define TRIPLANE_PROTOCOL_MESSAGES_H

#include "protocol/triplane-protocol.h"
#include "protocol/wire.h"

/* The first bytes that each side sends. */
#define WIRE_MAGIC "TRPL"
#define WIRE_MAGIC_SIZE 4

/* clang-format off */
#define WIRE_BOX(F) F(i16, x) F(i16, y) F(u16, width) F(u16, height)

#define WIRE_REQUESTS(M, F, O) \
	M(0x01, hello,      F(u16, version) O(str, name) O(str, token) O(u8, flags)) \
	M(0x02, sync,       ) \
	M(0x03, commit,     O(u8, flags)) \
	M(0x04, discard,    ) \
	M(0x05, subscribe,  F(u32, events)) \
	M(0x06, claim,      F(u16, key) O(str, screen) O(u8, release)) \
	\
	M(0x10, create,     F(u16, id) O(u16, width) O(u16, height)) \
	M(0x11, open,       F(u16, id) F(str, name) O(u8, flags)) \
	M(0x12, close,      F(u16, id) O(u8, remove)) \
	M(0x13, keep,       F(u16, id) F(str, name) O(u32, ttl_ms) O(u8, flags)) \
	M(0x14, move,       F(u16, id) F(i16, x) F(i16, y)) \
	M(0x15, set,        F(u16, id) F(u8, property) F(i32, value)) \
	M(0x16, assign,     F(u16, id) O(str, screen)) \
	M(0x17, annotate,   F(u16, id) F(blob, data)) \
	M(0x18, stale,      F(u16, id) O(u32, after_ms)) \
	\
	M(0x20, text,       F(u16, id) F(i16, x) F(i16, y) F(str, text) O(str, font) O(u8, ink) \
	                    O(u16, width) O(u16, height) O(u8, flags)) \
	M(0x21, clear,      F(u16, id)) \
	M(0x22, pixel,      F(u16, id) F(i16, x) F(i16, y) O(u8, ink)) \
	M(0x23, line,       F(u16, id) F(i16, x0) F(i16, y0) F(i16, x1) F(i16, y1) O(u8, ink)) \
	M(0x24, polyline,   F(u16, id) F(blob, points) O(u8, ink)) \
	M(0x25, rect,       F(u16, id) WIRE_BOX(F) O(u8, ink) O(u8, filled)) \
	M(0x26, circle,     F(u16, id) F(i16, x) F(i16, y) F(u16, radius) O(u8, ink) \
	                    O(u8, filled)) \
	M(0x27, pattern,    F(u16, id) WIRE_BOX(F) F(u64, rows) O(u8, ink)) \
	M(0x28, bitmap,     F(u16, id) WIRE_BOX(F) F(blob, bits) O(u8, ink)) \
	M(0x29, scroll,     F(u16, id) WIRE_BOX(F) F(i16, dx) F(i16, dy)) \
	M(0x2a, clip,       F(u16, id) WIRE_BOX(O)) \
	\
	M(0x30, grid,       F(u16, id)) \
	M(0x31, write,      F(u16, id) F(u16, column) F(u16, row) F(str, text) O(u8, flags)) \
	M(0x32, feed,       F(u16, id) F(i16, rows)) \
	M(0x33, cursor,     F(u16, id) F(u16, column) F(u16, row) F(u8, style)) \
	M(0x34, glyph,      F(u16, id) F(u8, index) F(u8, cells) F(blob, bits)) \
	\
	M(0x40, screen,     F(str, name) F(u8, priority) O(u32, dwell_ms)) \
	M(0x41, turn,       F(u8, how) O(str, screen)) \
	M(0x42, control,    F(u8, control) O(u8, on)) \
	M(0x43, calibrate,  F(i32, xx) F(i32, xy) F(i32, x0) F(i32, yx) F(i32, yy) F(i32, y0)) \
	\
	M(0x48, put,        F(str, name) F(u16, given) O(str, value) O(str, label) O(str, unit) \
	                    O(str, icon) O(u8, style) O(f64, min) O(f64, max) O(str, screen) \
	                    O(u32, stale_ms)) \
	M(0x49, drop,       F(str, name) O(u8, flags)) \
	M(0x4a, put_details, F(str, name) F(u32, given) O(f64, multiply) O(u8, decimals) \
	                    O(str, words) O(str, warn) O(str, critical) O(u8, level) \
	                    O(u32, span_ms) O(u64, age_ms) O(u32, ttl_ms)) \
	\
	M(0x50, measure,    F(str, text) O(str, font) O(u16, width) O(u16, height) O(u8, flags)) \
	M(0x51, list,       ) \
	M(0x52, stats,      ) \
	M(0x53, layers,     ) \
	M(0x54, fonts,      ) \
	M(0x55, screenshot, O(u8, flags)) \
	M(0x56, readings,   O(u8, flags)) \
	M(0x57, pace,       )

/* Each but the first starts with the serial of the request that it answers. */
#define WIRE_REPLIES(M, F, O) \
	M(0x80, welcome,     F(u16, version) F(u16, width) F(u16, height) F(u32, features) \
	                     F(u8, cell_width) F(u8, cell_height) F(u32, max_message) \
	                     F(u32, max_text) F(u32, max_memory) F(u32, max_surfaces) \
	                     F(str, model) F(str, controller) F(str, bus) F(str, release)) \
	M(0x81, error,       F(u32, serial) F(u8, request) F(u16, code) F(str, text)) \
	M(0x82, done,        F(u32, serial)) \
	M(0x83, presented,   F(u32, serial) F(u64, frame)) \
	M(0x84, surface_info, F(u32, serial) WIRE_BOX(F) F(i32, z) F(u8, blend) F(u8, flags) \
	                     F(u8, queue) F(u32, ttl_ms) F(str, name) F(str, screen) F(str, owner) \
	                     F(str, client) F(blob, annotation)) \
	M(0x85, screen_info, F(u32, serial) F(u8, priority) F(u32, dwell_ms) F(u8, flags) \
	                     F(str, name)) \
	M(0x86, extents,     F(u32, serial) F(u32, width) F(u32, height) F(u32, lines) \
	                     F(u16, line_height) F(u16, ascent)) \
	M(0x87, stat,        F(u32, serial) F(str, key) F(u8, is_text) F(u64, number) F(str, text)) \
	M(0x88, layer,       F(u32, serial) F(u8, number) F(str, role) F(u16, width) \
	                     F(u16, height) F(blob, bits)) \
	M(0x89, font,        F(u32, serial) F(str, name) F(blob, sizes)) \
	M(0x8a, picture,     F(u32, serial) F(u16, width) F(u16, height) F(blob, bits)) \
	M(0x8b, reading_list, F(u32, serial) F(u8, complete)) \
	M(0x8c, reading_info, F(u32, serial) F(u64, id) F(str, name) F(str, owner) F(u8, flags) \
	                     F(u64, age_ms) F(str, value) F(f64, number) F(str, label) \
	                     F(str, unit) F(str, icon) F(u8, style) F(f64, min) F(f64, max) \
	                     F(str, screen) F(u32, stale_ms) F(blob, history)) \
	M(0x8d, pace_info,   F(u32, serial) F(u32, interval_ms) F(u32, next_ms) F(u8, waiting)) \
	M(0x8e, reading_details, F(u32, serial) F(str, text) F(u8, style) F(str, shown) \
	                     F(u8, level) F(u8, flags) F(u64, alarm_age_ms) F(u32, alarm_count) \
	                     F(f64, multiply) F(u8, decimals) F(str, words) F(str, warn) \
	                     F(str, critical) F(u8, given_level) F(u32, span_ms) F(u32, ttl_ms) \
	                     F(str, history_unit) F(str, limit_unit))

#define WIRE_EVENTS(M, F, O) \
	M(0xc0, frame,      F(u64, frame) F(u8, flags)) \
	M(0xc1, shown,      F(str, screen)) \
	M(0xc2, changed,    ) \
	M(0xc3, key,        F(u8, action) F(u16, key) F(str, name) F(str, screen)) \
	M(0xc4, touch,      F(u8, action) F(u16, id) F(i32, x) F(i32, y) F(i32, raw_x) \
	                    F(i32, raw_y) F(str, surface)) \
	M(0xc5, readings_changed, )

#define WIRE_MESSAGES(M, F, O) WIRE_REQUESTS(M, F, O) WIRE_REPLIES(M, F, O) WIRE_EVENTS(M, F, O)

WIRE_DECLARE(WIRE_MESSAGES)

union wire_message {
	uint8_t opcode;
	WIRE_MESSAGES(WIRE_VARIANT, , )
};
/* clang-format on */

#define WIRE_FIRST_REPLY 0x80
#define WIRE_FIRST_EVENT 0xc0

/* The bits of the fields named `flags` that the library shows as booleans. */
enum {
	WIRE_HELLO_TOKEN_OWNER = 1 << 0,

	WIRE_COMMIT_PRESENT = 1 << 0,
	WIRE_COMMIT_QUIET = 1 << 1,

	WIRE_SURFACE_VISIBLE = 1 << 0,
	WIRE_SURFACE_BLINK = 1 << 1,
	WIRE_SURFACE_INPUT = 1 << 2,
	WIRE_SURFACE_GRID = 1 << 3,
	WIRE_SURFACE_SHOWN = 1 << 4,

	WIRE_SCREEN_SHOWN = 1 << 0,
	WIRE_SCREEN_PINNED = 1 << 1,

	WIRE_READING_STALE = 1 << 0,

	WIRE_DETAILS_NO_LABEL = 1 << 0,
	WIRE_DETAILS_ALARM = 1 << 1,

	WIRE_FRAME_BLINKING = 1 << 0,
	WIRE_FRAME_BACKLIGHT = 1 << 1,
	WIRE_FRAME_POWER = 1 << 2,
};

/* The bits of enum triplane_put_field that `put` takes, and those that `put_details` takes. */
#define WIRE_PUT_FIELDS (TRIPLANE_PUT_MULTIPLY - 1)
#define WIRE_PUT_DETAILS (2 * TRIPLANE_PUT_LAST - TRIPLANE_PUT_MULTIPLY)

static inline int wire_decimals(uint8_t decimals)
{
	return decimals == UINT8_MAX ? TRIPLANE_DECIMALS_AUTO : decimals;
}

/* NULL for an opcode that this version does not know. */
const struct wire_schema *wire_message_schema(uint8_t opcode);

#endif
