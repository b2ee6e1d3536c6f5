/* What the library's own files share. Only names that start with triplane_ are exported. */
#ifndef TRIPLANE_LIB_PRIVATE_H
#define TRIPLANE_LIB_PRIVATE_H

#include "clients/lib/triplane.h"
#include "common/buffer.h"
#include "common/error.h"
#include "common/list.h"
#include "common/net/socket_path.h"
#include "common/net/tls.h"
#include "protocol/messages.h"

/* Allocations that are freed together. All zeros is an empty one. */
struct arena {
	struct arena_block *blocks;
	bool failed;
};

/* Zeroed memory, a copy, and a copy that ends in NUL. Each gives NULL when out of memory. */
void *arena_alloc(struct arena *arena, size_t size);
void *arena_copy(struct arena *arena, const void *data, size_t size);
const char *arena_string(struct arena *arena, struct wire_bytes bytes);
void arena_reset(struct arena *arena);

/* Each has an arena for its latest answer. */
enum question {
	QUESTION_MEASURE,
	QUESTION_LIST,
	QUESTION_STATS,
	QUESTION_LAYERS,
	QUESTION_FONTS,
	QUESTION_SCREENSHOT,
	QUESTION_READINGS,
	QUESTION_PACE,
	QUESTIONS,
};

struct triplane {
	/* -1 while there is no connection. */
	int fd;
	/* NULL for plain text. */
	struct tls *tls;
	/* Set once there has been one. */
	bool welcomed;
	int timeout_ms;
	char *token;
	bool requires_token;
	struct triplane_info info;
	struct arena info_arena;

	struct buffer input, output;
	bool magic_seen;
	/* Of the last request. */
	uint32_t serial;

	/* The request whose answer is awaited, what has come of that, and how it failed. */
	bool awaiting;
	uint32_t awaited;
	struct buffer answer;
	struct error refusal;
	struct arena answers[QUESTIONS];

	/* What a call last reported; the first failure that none has yet; why the socket closed. */
	struct error reported, pending, lost;
	/* A staged change never reached the server, so the commit must not either. */
	bool incomplete;

	struct list surfaces;
	uint16_t last_id;

	/* Whole messages, of which the first `events_taken` bytes have been handed out. */
	struct buffer events;
	size_t events_taken;
	struct triplane_event event;
	struct arena event_arena;
	/* For triplane_get_fd(): an epoll of the socket, and of an eventfd for the queue. */
	int poll_fd, queue_fd;
	bool queue_signalled;
};

struct triplane_surface {
	struct list link;
	struct triplane *triplane;
	uint16_t id;
	/* Of the request that made it, and whether the server refused that. */
	uint32_t serial;
	bool refused;
	struct triplane_surface_info info;
	struct arena arena;
};

/*
 * Each returns the negative of the code. A staged failure also fails the next commit. These, and
 * the calls that stage or ask, take a NULL connection, for which there was no memory.
 */
int fail(struct triplane *triplane, int code, const char *format, ...) PRINTF(3, 4);
int fail_staged(struct triplane *triplane, int code, const char *format, ...) PRINTF(3, 4);
int fail_with(struct triplane *triplane, const struct error *error);

#define TOKEN_SIZE 512

/* From the file that the environment names. Empty if it names none. */
int token_find(char token[TOKEN_SIZE], struct error *error);

/* A connected socket, or -1. `where` gets what was connected to, and `tls` any TLS on it. */
int dial(const char *server, int timeout_ms, char where[SOCKET_PATH_SIZE], struct tls **tls,
	 struct error *error);

/* Closes the socket, and remembers why. */
int transport_close(struct triplane *triplane, int code, const char *format, ...) PRINTF(3, 4);

/* Queues a request; the second, one whose failure must fail the commit. */
int transport_send(struct triplane *triplane, const void *request);
int transport_stage(struct triplane *triplane, const void *request);
int transport_flush(struct triplane *triplane);

/* Takes in what has come, waiting up to `timeout_ms` for the first of it. 1 if a signal came. */
int transport_receive(struct triplane *triplane, int timeout_ms);

/* Sends a request, and waits until triplane->answer holds all the replies to it. */
int transport_ask(struct triplane *triplane, const void *request);

/* Finds the next reply of a kind in the answer. Start `offset` at 0. */
bool transport_next_reply(const struct triplane *triplane, size_t *offset, uint8_t opcode,
			  union wire_message *reply);

/* Of whole messages. One that is taken is valid until the next is added. */
void queue_add(struct triplane *triplane, const uint8_t *message);
bool queue_has_event(const struct triplane *triplane);
const uint8_t *queue_take(struct triplane *triplane);

/* Makes the descriptor of triplane_get_fd() tell the truth again. */
void queue_signal(struct triplane *triplane);

struct triplane_surface *surface_find(struct triplane *triplane, uint16_t id);
void surface_free(struct triplane_surface *surface);
void surface_info_read(struct triplane_surface_info *info, const struct wire_surface_info *reply,
		       struct arena *arena);

/* Whether it is within the range; if not, the failure is staged. */
bool in_range(struct triplane *triplane, const char *what, int64_t value, int64_t min, int64_t max);

static inline bool in_u8(struct triplane *triplane, const char *what, int64_t value)
{
	return in_range(triplane, what, value, 0, UINT8_MAX);
}

/* Whether the daemon has it; if not, the failure is reported, and staged if `staged` is set. */
bool has_feature(struct triplane *triplane, enum triplane_feature feature, const char *what,
		 bool staged);

/* For a question, whose failure is not staged. */
bool are_flags(struct triplane *triplane, unsigned int flags);

static inline bool is_point(struct triplane *triplane, int x, int y)
{
	return in_range(triplane, "x", x, INT16_MIN, INT16_MAX) &&
	       in_range(triplane, "y", y, INT16_MIN, INT16_MAX);
}

static inline bool is_size(struct triplane *triplane, int width, int height)
{
	return in_range(triplane, "the width", width, 0, UINT16_MAX) &&
	       in_range(triplane, "the height", height, 0, UINT16_MAX);
}

/* Stages a request for a surface, which may be NULL, once its arguments are found `valid`. */
#define STAGE(surface, valid, name, ...)                   \
	(!(surface) ? -TRIPLANE_ERROR_NO_SURFACE           \
	 : !(valid) ? -TRIPLANE_ERROR_INVALID              \
		    : transport_stage((surface)->triplane, \
				      WIRE(name, .id = (surface)->id, __VA_ARGS__)))

#endif
