/* The encoder and decoder of length-prefixed, little-endian records, driven by their schemas. */
#ifndef TRIPLANE_PROTOCOL_WIRE_H
#define TRIPLANE_PROTOCOL_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "common/buffer.h"

/* An opcode, then the size of what follows in three bytes. */
#define WIRE_HEADER_SIZE 4
#define WIRE_MAX_BODY 0xffffff

/* A string or a blob. It has no terminator, and once decoded it points into the input. */
struct wire_bytes {
	const char *data;
	size_t size;
};

typedef uint8_t wire_u8;
typedef uint16_t wire_u16;
typedef int16_t wire_i16;
typedef uint32_t wire_u32;
typedef int32_t wire_i32;
typedef uint64_t wire_u64;
typedef double wire_f64;
typedef struct wire_bytes wire_str;
typedef struct wire_bytes wire_blob;

enum wire_type {
	WIRE_TYPE_u8,
	WIRE_TYPE_u16,
	WIRE_TYPE_i16,
	WIRE_TYPE_u32,
	WIRE_TYPE_i32,
	WIRE_TYPE_u64,
	WIRE_TYPE_f64,
	WIRE_TYPE_str,
	WIRE_TYPE_blob,
};

struct wire_field {
	/* NULL ends the list. */
	const char *name;
	enum wire_type type;
	size_t offset;
	/* A record may end before this field, which is then 0 or empty. */
	bool optional;
};

struct wire_schema {
	const char *name;
	uint8_t opcode;
	/* Of the struct. */
	size_t size;
	const struct wire_field *fields;
};

/*
 * A table of records is a macro TABLE(M, F, O), with a row M(opcode, name, fields) for each, in
 * which F(type, name) is a required field and O(type, name) an optional one.
 * WIRE_DECLARE() makes each row a struct wire_NAME and a constant WIRE_NAME, in the row's own case.
 * WIRE_DESCRIBE() is the body of a function from `opcode` to its schema, or to NULL.
 */
/* clang-format off */
#define WIRE_DECLARE(TABLE) TABLE(WIRE_STRUCT, WIRE_MEMBER, WIRE_MEMBER)
#define WIRE_STRUCT(code, name, members) \
	enum { WIRE_##name = code }; \
	struct wire_##name { uint8_t opcode; members };
#define WIRE_MEMBER(type, name) wire_##type name;
#define WIRE_VARIANT(code, name, members) struct wire_##name name;

#define WIRE_DESCRIBE(TABLE, opcode) \
	switch (opcode) { \
		TABLE(WIRE_CASE, WIRE_REQUIRED, WIRE_OPTIONAL) \
	default: \
		return NULL; \
	}
#define WIRE_CASE(code, name, members) \
	case code: { \
		typedef struct wire_##name self; \
		static const struct wire_field fields[] = { members { 0 } }; \
		static const struct wire_schema schema = { #name, code, sizeof(self), fields }; \
		return &schema; \
	}
#define WIRE_REQUIRED(type, name) { #name, WIRE_TYPE_##type, offsetof(self, name), false },
#define WIRE_OPTIONAL(type, name) { #name, WIRE_TYPE_##type, offsetof(self, name), true },
/* clang-format on */

/* A record, as in WIRE(move, .id = 1, .x = 8). */
#define WIRE(name, ...) (&(const struct wire_##name){ .opcode = WIRE_##name, __VA_ARGS__ })

static inline struct wire_bytes wire_string(const char *text)
{
	return (struct wire_bytes){ text, text ? strlen(text) : 0 };
}

static inline uint64_t wire_load(const void *bytes, size_t size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | ((const uint8_t *)bytes)[size];
	return value;
}

static inline void wire_store(void *bytes, size_t size, uint64_t value)
{
	for (size_t i = 0; i < size; i++, value >>= 8)
		((uint8_t *)bytes)[i] = (uint8_t)value;
}

static inline double wire_load_f64(const void *bytes)
{
	uint64_t bits = wire_load(bytes, sizeof(bits));
	double value;

	memcpy(&value, &bits, sizeof(value));
	return value;
}

static inline void wire_store_f64(void *bytes, double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof(bits));
	wire_store(bytes, sizeof(bits), bits);
}

/* Of the whole record that starts with this header. */
static inline size_t wire_record_size(const uint8_t header[WIRE_HEADER_SIZE])
{
	return WIRE_HEADER_SIZE + (size_t)wire_load(header + 1, 3);
}

/* The bytes that it takes, or 0 if a string or the record is too long to encode. */
size_t wire_encoded_size(const struct wire_schema *schema, const void *record);

/* False, with `out` as it was, if the record is too long or memory is out. */
bool wire_append(struct buffer *out, const struct wire_schema *schema, const void *record);

/*
 * Reads one whole record, header included. Bytes past its last field are from a later version, and
 * are ignored. Returns NULL, or the name of the field that is cut short.
 */
const char *wire_decode(const struct wire_schema *schema, const uint8_t *in, void *record);

#endif
