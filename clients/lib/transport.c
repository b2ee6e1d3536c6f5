/* Moves messages over the socket, and sorts those that come into answers, events and failures. */
#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "clients/lib/private.h"
#include "common/clock.h"

#define CHUNK_SIZE (32 * 1024)

_Static_assert(CHUNK_SIZE >= TLS_RECORD_SIZE, "see tls_receive()");

int transport_close(struct triplane *triplane, int code, const char *format, ...)
{
	va_list args;

	if (triplane->fd >= 0) {
		tls_destroy(triplane->tls);
		close(triplane->fd);
		triplane->tls = NULL;
		triplane->fd = -1;
		triplane->lost.code = code;
		va_start(args, format);
		vsnprintf(triplane->lost.text, sizeof(triplane->lost.text), format, args);
		va_end(args);
		queue_signal(triplane);
	}
	return fail_with(triplane, &triplane->lost);
}

static int out_of_memory(struct triplane *triplane)
{
	return transport_close(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
}

static void mark_refused_surface(struct triplane *triplane, uint32_t serial)
{
	list_for_each(struct triplane_surface, surface, &triplane->surfaces, link)
		surface->refused |= surface->serial == serial;
}

static int take_error(struct triplane *triplane, const struct wire_error *reply)
{
	struct error error;

	error_format(&error, reply->code ? reply->code : TRIPLANE_ERROR_PROTOCOL, "%.*s",
		     (int)reply->text.size, reply->text.data);
	if (error.code == TRIPLANE_ERROR_PROTOCOL || !triplane->welcomed ||
	    (reply->request == 0 && error.code != TRIPLANE_ERROR_OVERFLOW))
		return transport_close(triplane, error.code, "%s", error.text);
	if (reply->request == WIRE_create || reply->request == WIRE_grid)
		mark_refused_surface(triplane, reply->serial);

	if (triplane->awaiting && reply->serial == triplane->awaited) {
		triplane->refusal = error;
		triplane->awaiting = false;
	} else if (!triplane->pending.code) {
		triplane->pending = error;
	}
	return 0;
}

static int take_message(struct triplane *triplane, const uint8_t *bytes)
{
	const struct wire_schema *schema = wire_message_schema(bytes[0]);
	union wire_message message;

	if (!schema)
		return 0;
	if (bytes[0] < WIRE_FIRST_REPLY || wire_decode(schema, bytes, &message))
		return transport_close(triplane, TRIPLANE_ERROR_PROTOCOL,
				       "the server sent a broken \"%s\" message", schema->name);
	if (bytes[0] >= WIRE_FIRST_EVENT) {
		queue_add(triplane, bytes);
		return 0;
	}
	if (bytes[0] == WIRE_error)
		return take_error(triplane, &message.error);
	if (!triplane->awaiting || (bytes[0] != WIRE_welcome &&
				    wire_load(bytes + WIRE_HEADER_SIZE, 4) != triplane->awaited))
		return 0;

	if (bytes[0] == WIRE_welcome || bytes[0] == WIRE_done || bytes[0] == WIRE_presented)
		triplane->awaiting = false;
	if (!buffer_append(&triplane->answer, bytes, wire_record_size(bytes)))
		return out_of_memory(triplane);
	return 0;
}

static int take_input(struct triplane *triplane)
{
	struct buffer *input = &triplane->input;
	size_t taken = 0;
	int result = 0;

	if (!triplane->magic_seen) {
		if (memcmp(input->data, WIRE_MAGIC, MIN(input->size, WIRE_MAGIC_SIZE)) != 0)
			return transport_close(triplane, TRIPLANE_ERROR_PROTOCOL,
					       "what answers there is not a Triplane server");
		if (input->size < WIRE_MAGIC_SIZE)
			return 0;
		triplane->magic_seen = true;
		taken = WIRE_MAGIC_SIZE;
	}
	while (result == 0 && input->size - taken >= WIRE_HEADER_SIZE &&
	       input->size - taken >= wire_record_size(input->data + taken)) {
		result = take_message(triplane, input->data + taken);
		taken += wire_record_size(input->data + taken);
	}
	buffer_consume(input, taken);
	return result;
}

static int read_input(struct triplane *triplane)
{
	uint8_t *room = buffer_reserve(&triplane->input, CHUNK_SIZE);

	if (!room)
		return out_of_memory(triplane);

	ssize_t size = tls_receive(triplane->tls, triplane->fd, room, CHUNK_SIZE);

	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (size == 0 || (size < 0 && errno == ECONNRESET))
		return transport_close(triplane, TRIPLANE_ERROR_DISCONNECTED,
				       "the daemon closed the connection");
	if (size < 0)
		return transport_close(triplane, TRIPLANE_ERROR_DISCONNECTED,
				       "the connection to the daemon was lost: %s",
				       strerror(errno));
	triplane->input.size += (size_t)size;
	return take_input(triplane);
}

/* Reads whenever it can, so that neither side can block the other by writing. 1 for a signal. */
static int wait_for(struct triplane *triplane, short events, int timeout_ms)
{
	struct pollfd watch = { .fd = triplane->fd, .events = (short)(POLLIN | events) };

	if (triplane->fd < 0)
		return fail_with(triplane, &triplane->lost);
	if (poll(&watch, 1, timeout_ms) < 0)
		return errno == EINTR ? 1 : out_of_memory(triplane);
	return watch.revents & ~POLLOUT ? read_input(triplane) : 0;
}

static int wait_since(struct triplane *triplane, short events, uint64_t start_ms)
{
	uint64_t spent_ms = clock_now_ms() - start_ms;

	if (triplane->timeout_ms >= 0 && spent_ms > (uint64_t)triplane->timeout_ms)
		return transport_close(
			triplane, TRIPLANE_ERROR_TIMEOUT,
			"the daemon did not answer within %d ms; see its log (for the "
			"service, \"journalctl -u triplane\")",
			triplane->timeout_ms);

	int left_ms = triplane->timeout_ms < 0 ? -1 : MAX(triplane->timeout_ms - (int)spent_ms, 1);
	int result = wait_for(triplane, events, left_ms);

	return MIN(result, 0);
}

int transport_receive(struct triplane *triplane, int timeout_ms)
{
	return wait_for(triplane, 0, timeout_ms);
}

int transport_flush(struct triplane *triplane)
{
	struct buffer *output = &triplane->output;
	uint64_t progress_ms = clock_now_ms();
	int result = triplane->fd < 0 ? fail_with(triplane, &triplane->lost) : 0;

	for (size_t sent = 0; result == 0 && sent < output->size;) {
		ssize_t size = tls_send(triplane->tls, triplane->fd, output->data + sent,
					output->size - sent);

		if (size >= 0) {
			sent += (size_t)size;
			progress_ms = clock_now_ms();
		} else if (errno == EAGAIN || errno == EINTR) {
			result = wait_since(triplane, POLLOUT, progress_ms);
		} else {
			/* The server may have said why before it closed. */
			result = wait_since(triplane, 0, progress_ms);
		}
	}
	output->size = 0;
	return result;
}

int transport_send(struct triplane *triplane, const void *request)
{
	const struct wire_schema *schema = wire_message_schema(*(const uint8_t *)request);
	size_t size = wire_encoded_size(schema, request);

	if (triplane->fd < 0)
		return fail_with(triplane, &triplane->lost);
	if (size == 0)
		return fail(triplane, TRIPLANE_ERROR_LIMIT,
			    "a \"%s\" request cannot hold that much: a text may have %u bytes",
			    schema->name, triplane->info.max_text);
	if (triplane->welcomed && size > triplane->info.max_message)
		return fail(triplane, TRIPLANE_ERROR_LIMIT,
			    "a \"%s\" request of %zu bytes is past the daemon's limits.message, %u",
			    schema->name, size, triplane->info.max_message);
	if (!wire_append(&triplane->output, schema, request))
		return fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	triplane->serial++;
	return triplane->output.size >= CHUNK_SIZE ? transport_flush(triplane) : 0;
}

int transport_stage(struct triplane *triplane, const void *request)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;

	int result = transport_send(triplane, request);

	return result < 0 ? fail_staged(triplane, -result, "%s", triplane->reported.text) : 0;
}

int transport_ask(struct triplane *triplane, const void *request)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	triplane->answer.size = 0;
	triplane->refusal.code = 0;
	triplane->awaited = triplane->serial + 1;
	triplane->awaiting = true;

	int result = transport_send(triplane, request);

	if (result == 0)
		result = transport_flush(triplane);
	for (uint64_t start_ms = clock_now_ms(); result == 0 && triplane->awaiting;)
		result = wait_since(triplane, 0, start_ms);
	triplane->awaiting = false;
	return triplane->refusal.code ? fail_with(triplane, &triplane->refusal) : result;
}

bool transport_next_reply(const struct triplane *triplane, size_t *offset, uint8_t opcode,
			  union wire_message *reply)
{
	while (*offset < triplane->answer.size) {
		const uint8_t *bytes = triplane->answer.data + *offset;

		*offset += wire_record_size(bytes);
		if (bytes[0] == opcode)
			return !wire_decode(wire_message_schema(opcode), bytes, reply);
	}
	return false;
}
