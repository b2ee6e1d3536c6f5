/* The layouts of the protocol's messages. */
#include "protocol/messages.h"

const struct wire_layout *wire_message_layout(uint8_t opcode)
{
	WIRE_DESCRIBE(WIRE_MESSAGES, opcode)
}
