/* The life of a connection: making it, committing over it, and ending it. */
#include <stdlib.h>
#include <unistd.h>

#include "clients/lib/private.h"

#define DEFAULT_TIMEOUT_MS 30000

struct triplane *triplane_create(void)
{
	struct triplane *triplane = calloc(1, sizeof(*triplane));

	if (!triplane)
		return NULL;
	triplane->fd = triplane->poll_fd = triplane->queue_fd = -1;
	triplane->timeout_ms = DEFAULT_TIMEOUT_MS;
	list_init(&triplane->surfaces);
	error_format(&triplane->lost, TRIPLANE_ERROR_DISCONNECTED, "not connected to a daemon");
	return triplane;
}

void triplane_destroy(struct triplane *triplane)
{
	if (!triplane)
		return;

	const int fds[] = { triplane->fd, triplane->poll_fd, triplane->queue_fd };

	tls_destroy(triplane->tls);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		if (fds[i] >= 0)
			close(fds[i]);
	list_for_each(struct triplane_surface, surface, &triplane->surfaces, link)
		surface_free(surface);
	for (int i = 0; i < QUESTIONS; i++)
		arena_reset(&triplane->answers[i]);
	arena_reset(&triplane->info_arena);
	arena_reset(&triplane->event_arena);
	buffer_finish(&triplane->input);
	buffer_finish(&triplane->output);
	buffer_finish(&triplane->answer);
	buffer_finish(&triplane->events);
	free(triplane->token);
	free(triplane);
}

int triplane_set_token(struct triplane *triplane, const char *token)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	free(triplane->token);
	triplane->token = token ? strdup(token) : NULL;
	if (token && !triplane->token)
		return fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	return 0;
}

int triplane_require_token(struct triplane *triplane, const char *token)
{
	if (triplane)
		triplane->requires_token = true;
	return triplane_set_token(triplane, token);
}

void triplane_set_timeout(struct triplane *triplane, int timeout_ms)
{
	if (triplane)
		triplane->timeout_ms = timeout_ms;
}

static int read_welcome(struct triplane *triplane)
{
	struct arena *arena = &triplane->info_arena;
	union wire_message reply;
	size_t offset = 0;

	if (!transport_next_reply(triplane, &offset, WIRE_welcome, &reply))
		return fail(triplane, TRIPLANE_ERROR_PROTOCOL, "the server sent no welcome");

	const struct wire_welcome *welcome = &reply.welcome;

	arena_reset(arena);
	triplane->info = (struct triplane_info){
		.width = welcome->width,
		.height = welcome->height,
		.features = welcome->features,
		.cell_width = welcome->cell_width,
		.cell_height = welcome->cell_height,
		.max_message = welcome->max_message,
		.max_text = welcome->max_text,
		.max_memory = welcome->max_memory,
		.max_surfaces = welcome->max_surfaces,
		.model = arena_string(arena, welcome->model),
		.controller = arena_string(arena, welcome->controller),
		.bus = arena_string(arena, welcome->bus),
		.version = arena_string(arena, welcome->release),
	};
	return arena->failed ? fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory") : 0;
}

static int greet(struct triplane *triplane, const char *name, const char *token)
{
	triplane->serial = 0;
	triplane->magic_seen = triplane->incomplete = false;
	triplane->input.size = triplane->output.size = 0;
	triplane->pending.code = 0;
	if (!buffer_append(&triplane->output, WIRE_MAGIC, WIRE_MAGIC_SIZE))
		return fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");

	int result = transport_ask(
		triplane, WIRE(hello, .version = TRIPLANE_PROTOCOL_VERSION,
			       .name = wire_string(name), .token = wire_string(token),
			       .flags = triplane->requires_token ? WIRE_HELLO_TOKEN_OWNER : 0));

	if (result == 0)
		result = read_welcome(triplane);
	/* An older daemon has passed over the flag, and may have let the client in as its user. */
	if (result == 0 && triplane->requires_token &&
	    !(triplane->info.features & TRIPLANE_FEATURE_TOKEN_OWNER))
		return fail(
			triplane, TRIPLANE_ERROR_UNSUPPORTED,
			"triplaned %s is too old to check a token for another program; upgrade and restart it",
			triplane->info.version);
	return result;
}

int triplane_connect(struct triplane *triplane, const char *server, const char *name)
{
	char where[SOCKET_PATH_SIZE], token[TOKEN_SIZE] = "";
	struct error error;

	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	if (triplane->welcomed)
		return fail(triplane, TRIPLANE_ERROR_INVALID, "a connection is made only once");
	if (triplane->token || token_find(token, &error) == 0)
		triplane->fd = dial(server, triplane->timeout_ms, where, &triplane->tls, &error);

	if (triplane->fd < 0) {
		error.code = TRIPLANE_ERROR_CONNECT;
	} else if (greet(triplane, name, triplane->token ? triplane->token : token) < 0) {
		error = triplane->reported;
		error_format_context(&error, "%s", where);
		transport_close(triplane, error.code, "%s", error.text);
	} else {
		triplane->welcomed = true;
		return 0;
	}
	triplane->lost = error;
	return fail_with(triplane, &error);
}

bool triplane_is_connected(const struct triplane *triplane)
{
	return triplane && triplane->fd >= 0;
}

const struct triplane_info *triplane_get_info(const struct triplane *triplane)
{
	return triplane && triplane->welcomed ? &triplane->info : NULL;
}

/* The first failure among the requests so far says more than `result`, which followed from it. */
static int first_failure(struct triplane *triplane, int result)
{
	if (triplane->pending.code)
		result = fail_with(triplane, &triplane->pending);
	triplane->pending.code = 0;
	return result;
}

int triplane_sync(struct triplane *triplane)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	return first_failure(triplane, transport_ask(triplane, WIRE(sync)));
}

static int send_discard(struct triplane *triplane)
{
	int result = transport_send(triplane, WIRE(discard));

	triplane->incomplete = false;
	return result < 0 ? result : transport_ask(triplane, WIRE(sync));
}

int triplane_discard(struct triplane *triplane)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;

	int result = send_discard(triplane);

	triplane->pending.code = 0;
	return result;
}

static int send_commit(struct triplane *triplane, enum triplane_wait wait, uint8_t flags)
{
	if (wait == TRIPLANE_WAIT_PRESENTED)
		return transport_ask(triplane, WIRE(commit, .flags = flags | WIRE_COMMIT_PRESENT));

	int result = transport_send(triplane, WIRE(commit, .flags = flags));

	if (result < 0)
		return result;
	if (wait == TRIPLANE_WAIT_APPLIED)
		return transport_ask(triplane, WIRE(sync));
	result = transport_flush(triplane);
	if (result == 0)
		result = transport_receive(triplane, 0);
	return MIN(result, 0);
}

static int commit(struct triplane *triplane, enum triplane_wait wait, uint8_t flags)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	if ((unsigned int)wait > TRIPLANE_WAIT_PRESENTED)
		return fail(triplane, TRIPLANE_ERROR_INVALID, "%d is not an enum triplane_wait",
			    (int)wait);
	if (!triplane->incomplete)
		return first_failure(triplane, send_commit(triplane, wait, flags));

	int result = send_discard(triplane);

	if (result == 0)
		result = fail(triplane, TRIPLANE_ERROR_ABORTED,
			      "nothing was committed, because a request had failed");
	return first_failure(triplane, result);
}

int triplane_commit(struct triplane *triplane, enum triplane_wait wait)
{
	return commit(triplane, wait, 0);
}

int triplane_commit_quiet(struct triplane *triplane, enum triplane_wait wait)
{
	bool is_known = triplane && (triplane->info.features & TRIPLANE_FEATURE_ALARMS);

	return commit(triplane, wait, is_known ? WIRE_COMMIT_QUIET : 0);
}
