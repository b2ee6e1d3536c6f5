/* The encoder and decoder of length-prefixed, little-endian records. */
#include "protocol/wire.h"

/* Of the number, or of the length that comes before the bytes. */
static const uint8_t widths[] = {
	[WIRE_TYPE_u8] = 1,  [WIRE_TYPE_u16] = 2, [WIRE_TYPE_i16] = 2,
	[WIRE_TYPE_u32] = 4, [WIRE_TYPE_i32] = 4, [WIRE_TYPE_u64] = 8,
	[WIRE_TYPE_f64] = 8, [WIRE_TYPE_str] = 2, [WIRE_TYPE_blob] = 4,
};

static bool has_bytes(const struct wire_field *field)
{
	return field->type == WIRE_TYPE_str || field->type == WIRE_TYPE_blob;
}

static uint64_t get_number(const void *member, size_t width)
{
	uint64_t bits;

	switch (width) {
	case 1:
		return *(const uint8_t *)member;
	case 2:
		return *(const uint16_t *)member;
	case 4:
		return *(const uint32_t *)member;
	default:
		/* It may be a double. */
		memcpy(&bits, member, sizeof(bits));
		return bits;
	}
}

static void set_number(void *member, size_t width, uint64_t value)
{
	switch (width) {
	case 1:
		*(uint8_t *)member = (uint8_t)value;
		break;
	case 2:
		*(uint16_t *)member = (uint16_t)value;
		break;
	case 4:
		*(uint32_t *)member = (uint32_t)value;
		break;
	default:
		memcpy(member, &value, sizeof(value));
	}
}

size_t wire_encoded_size(const struct wire_schema *schema, const void *record)
{
	size_t size = 0;

	for (const struct wire_field *field = schema->fields; field->name; field++) {
		size += widths[field->type];
		if (!has_bytes(field))
			continue;

		const struct wire_bytes *bytes =
			(const void *)((const char *)record + field->offset);

		if (bytes->size > (field->type == WIRE_TYPE_str ? UINT16_MAX : WIRE_MAX_BODY))
			return 0;
		size += bytes->size;
	}
	return size > WIRE_MAX_BODY ? 0 : WIRE_HEADER_SIZE + size;
}

static void encode(const struct wire_schema *schema, const void *record, uint8_t *out)
{
	uint8_t *next = out + WIRE_HEADER_SIZE;

	for (const struct wire_field *field = schema->fields; field->name; field++) {
		const void *member = (const char *)record + field->offset;
		const struct wire_bytes *bytes = has_bytes(field) ? member : NULL;
		size_t width = widths[field->type];

		wire_store(next, width, bytes ? bytes->size : get_number(member, width));
		next += width;
		if (bytes && bytes->size) {
			memcpy(next, bytes->data, bytes->size);
			next += bytes->size;
		}
	}
	out[0] = schema->opcode;
	wire_store(out + 1, 3, (size_t)(next - out) - WIRE_HEADER_SIZE);
}

bool wire_append(struct buffer *out, const struct wire_schema *schema, const void *record)
{
	size_t size = wire_encoded_size(schema, record);
	uint8_t *room = size ? buffer_reserve(out, size) : NULL;

	if (!room)
		return false;
	encode(schema, record, room);
	out->size += size;
	return true;
}

const char *wire_decode(const struct wire_schema *schema, const uint8_t *in, void *record)
{
	const uint8_t *next = in + WIRE_HEADER_SIZE, *end = in + wire_record_size(in);

	*(uint8_t *)record = schema->opcode;
	for (const struct wire_field *field = schema->fields; field->name; field++) {
		void *member = (char *)record + field->offset;
		size_t width = widths[field->type];
		uint64_t value = 0;

		if (next < end || !field->optional) {
			if ((size_t)(end - next) < width)
				return field->name;
			value = wire_load(next, width);
			next += width;
		}
		if (!has_bytes(field)) {
			set_number(member, width, value);
			continue;
		}
		if (value > (size_t)(end - next))
			return field->name;
		*(struct wire_bytes *)member = (struct wire_bytes){ (const char *)next, value };
		next += value;
	}
	return NULL;
}
