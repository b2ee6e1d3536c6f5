/* Whatever two clients might send, through the sessions, the drawing, the scene and the panel. */
#include <stdlib.h>

#include "daemon/scene/compose.h"
#include "daemon/server/events.h"
#include "daemon/server/requests.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct server *start_server(void)
{
	static const char settings[] =
		"[panel]\nmodel = sed1335:128x64\n[repair]\ninterval = 0\n"
		"[limits]\nmemory = 256K\noutput = 64K\n[access]\ndraw_only = uid:2\n";
	static const struct options options = { .config_path = "fuzz.conf" };
	static struct server server;
	static uv_loop_t loop;
	struct error error;

	if (server.config)
		return &server;

	const struct config *config =
		config_parse(settings, sizeof(settings) - 1, &options, &error);

	if (!config || uv_loop_init(&loop) < 0 ||
	    server_init(&server, &loop, config, fonts_create(&config->fonts, &error),
			tokens_load(NULL, &error), NULL, &error) < 0)
		abort();
	return &server;
}

static void ignore(struct session *session)
{
	(void)session;
}

/* Whatever comes out must be whole messages that decode. */
static void check_output(struct session *session, bool *magic_seen)
{
	const struct buffer *output = &session->output;
	size_t at = output->size && !*magic_seen ? WIRE_MAGIC_SIZE : 0;
	union wire_message message;

	*magic_seen |= output->size > 0;
	for (; at < output->size; at += wire_record_size(output->data + at))
		if (output->data[at] < WIRE_FIRST_REPLY ||
		    wire_decode(wire_message_schema(output->data[at]), output->data + at, &message))
			abort();
	if (at != output->size)
		abort();
	session->output.size = 0;
	events_output_sent(session);
}

/* Repainting only what changed must give what painting it all does. */
static void check_picture(const struct server *server)
{
	const struct frame *last = &server->display.last;
	struct frame *whole = compose_frame(&server->scene, &(struct frame){ 0 });

	if (!bitmap_equal(whole->lit, last->lit) || !whole->dark != !last->dark ||
	    (whole->dark && !bitmap_equal(whole->dark, last->dark)))
		abort();
	frame_destroy(whole);
}

/* The same bytes go to both, in pieces of different sizes, so that they meet over kept names. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const size_t pieces[] = { 61, 23 };
	struct server *server = start_server();
	struct session sessions[2];
	bool magic_seen[2] = { false, false };

	for (int i = 0; i < 2; i++)
		session_init(&sessions[i], server, &(struct peer){ .uid = i ? size % 3 : 1 },
			     ignore);
	for (size_t round = 0; round * pieces[1] < size; round++) {
		for (int i = 0; i < 2; i++) {
			size_t at = MIN(round * pieces[i], size);

			buffer_append(&sessions[i].input, data + at, MIN(pieces[i], size - at));
			requests_run(&sessions[i], UINT64_MAX);
			display_update(&server->display);
			check_picture(server);
			check_output(&sessions[i], &magic_seen[i]);
		}
	}
	for (int i = 0; i < 2; i++)
		session_finish(&sessions[i]);
	scene_finish(&server->scene);
	server->scene.screens.pin[0] = '\0';
	for (int i = 0; i < RESOURCES; i++)
		if (server->scene.owners.used[i])
			abort();
	if (!list_empty(&server->scene.owners.list) || server->scene.screens.count)
		abort();
	return 0;
}
