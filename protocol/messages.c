/* The schemas of the protocol's messages. */
#include "protocol/messages.h"

const struct wire_schema *wire_message_schema(uint8_t opcode)
{
	WIRE_DESCRIBE(WIRE_MESSAGES, opcode)
}
