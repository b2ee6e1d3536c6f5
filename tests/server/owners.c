/* Whatever valid requests one owner sends, another keeps its things and can go on drawing. */
#include <math.h>
#include <stdio.h>

#include "daemon/server/events.h"
#include "daemon/server/requests.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

enum {
	SEEDS = 24,
	STEPS = 600,
	/* Of the other owner: one more than the limit. */
	CLIENTS = 4,
	VICTIM_UID = 1,
	OTHER_UID = 2,
};

/* So low that random requests reach them. */
static const char limits[] = "[panel]\nmodel = sed1335:64x32\n[repair]\ninterval = 0\n"
			     "[limits]\nclients = 3\nsurfaces = 8\nclient_surfaces = 6\n"
			     "screens = 3\nreadings = 3\nmemory = 4K\nclient_memory = 3K\n"
			     "owner_output = 8K\n";
static const char *const names[] = { "siren", "list", "heat", "a", "b", "c", "d" };
static const char *const screens[] = { "alarm", "plain", "", "e", "f", "g" };

static uv_loop_t loop;
static struct config *config;
static struct server server;
static struct session victim, others[CLIENTS];
static struct random chance;
static int limits_met;

static void ignore(struct session *session)
{
	(void)session;
}

static void send_request(struct session *session, const void *request)
{
	ck_assert(wire_append(&session->input, wire_message_schema(*(const uint8_t *)request),
			      request));
	requests_run(session, UINT64_MAX);
}

/* Returns the code of the first error, or 0. */
static int read_output(struct session *session)
{
	const struct buffer *output = &session->output;
	size_t at = output->size && output->data[0] == WIRE_MAGIC[0] ? WIRE_MAGIC_SIZE : 0;
	struct wire_error error = { .code = 0 };

	for (; !error.code && at < output->size; at += wire_record_size(output->data + at))
		if (output->data[at] == WIRE_error)
			wire_decode(wire_message_schema(WIRE_error), output->data + at, &error);
	events_output_sent(session);
	return error.code;
}

static void join(struct session *session, uid_t uid)
{
	session_init(session, &server, &(struct peer){ .uid = uid }, ignore);
	ck_assert(buffer_append(&session->input, WIRE_MAGIC, WIRE_MAGIC_SIZE));
	send_request(session, WIRE(hello, .version = TRIPLANE_PROTOCOL_VERSION));
}

static void commit(struct session *session)
{
	send_request(session, WIRE(commit, .flags = 0));
	ck_assert_int_eq(read_output(session), 0);
}

static void draw(struct session *session, uint16_t id, const char *name, const char *screen)
{
	send_request(session, WIRE(create, .id = id));
	send_request(session, WIRE(circle, .id = id, .x = 9, .y = 9, .radius = 3 * id));
	send_request(session, WIRE(assign, .id = id, .screen = wire_string(screen)));
	if (name)
		send_request(session, WIRE(keep, .id = id, .name = wire_string(name)));
}

static void start(bool draw_only)
{
	static const struct options options = { .config_path = "test.conf" };
	char text[sizeof(limits) + 64];
	struct error error;

	snprintf(text, sizeof(text), "%s[access]\ndraw_only = %s\n", limits,
		 draw_only ? "uid:2" : "");
	config = config_parse(text, strlen(text), &options, &error);
	ck_assert_msg(config, "%s", error.text);
	ck_assert_int_eq(uv_loop_init(&loop), 0);
	ck_assert_int_eq(server_init(&server, &loop, config, fonts_create(&config->fonts, &error),
				     tokens_load(NULL, &error), NULL, &error),
			 0);
	join(&victim, VICTIM_UID);
	draw(&victim, 1, "siren", "alarm");
	draw(&victim, 2, "list", "plain");
	draw(&victim, 3, NULL, "");
	send_request(&victim, WIRE(set, .id = 3, .property = TRIPLANE_PROPERTY_QUEUE,
				   .value = TRIPLANE_QUEUE_URGENT));
	send_request(&victim, WIRE(screen, .name = wire_string("alarm"),
				   .priority = TRIPLANE_PRIORITY_ALERT, .dwell_ms = 7000));
	send_request(&victim,
		     WIRE(turn, .how = TRIPLANE_SWITCH_PIN, .screen = wire_string("plain")));
	send_request(&victim, WIRE(put, .name = wire_string("heat"), .given = TRIPLANE_PUT_VALUE,
				   .value = wire_string("21")));
	commit(&victim);
	for (int i = 0; i < CLIENTS; i++)
		join(&others[i], OTHER_UID);
}

static void stop(void)
{
	session_finish(&victim);
	server_stop(&server);
	uv_run(&loop, UV_RUN_DEFAULT);
	server_finish(&server);
	for (int i = 0; i < RESOURCES; i++)
		ck_assert_uint_eq(server.scene.owners.used[i], 0);
	ck_assert_int_eq(uv_loop_close(&loop), 0);
	config_destroy(config);
}

static struct wire_bytes any_of(const char *const *texts, size_t count)
{
	return wire_string(texts[random_next(&chance) % count]);
}

/* A value that is likely to be accepted, by the field's name. */
static uint64_t any_number(const struct wire_field *field)
{
	static const struct {
		const char *name;
		int low, high;
	} ranges[] = {
		{ "id", 1, 3 },	      { "flags", 0, 1 },    { "how", 0, 4 },
		{ "control", 0, 2 },  { "property", 0, 5 }, { "priority", 0, 255 },
		{ "width", 0, 128 },  { "height", 0, 64 },  { "given", 0, 1023 },
		{ "events", 0, 255 }, { "ttl_ms", 0, 0 },   { "dwell_ms", 0, 9000 },
		{ "remove", 0, 1 },   { "on", 0, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (!strcmp(field->name, ranges[i].name))
			return (uint64_t)random_between(&chance, ranges[i].low, ranges[i].high);
	if (!strcmp(field->name, "value") && random_one_in(&chance, 2))
		return 255;
	return (uint64_t)random_between(&chance, 0, 2);
}

/* Made from the table of messages, so that a new request is tried too. */
static void send_any(struct session *session, uint8_t opcode)
{
	const struct wire_schema *schema = wire_message_schema(opcode);
	union wire_message message = { .opcode = opcode };

	for (const struct wire_field *field = schema->fields; field->name; field++) {
		void *member = (char *)&message + field->offset;
		bool is_screen = !strcmp(field->name, "screen") || opcode == WIRE_screen;

		if (field->type == WIRE_TYPE_str && strcmp(field->name, "font") != 0)
			*(wire_str *)member = is_screen ? any_of(screens, ARRAY_SIZE(screens))
							: any_of(names, ARRAY_SIZE(names));
		else if (field->type == WIRE_TYPE_str || field->type == WIRE_TYPE_blob)
			*(wire_str *)member = wire_string("");
		else if (field->type == WIRE_TYPE_f64)
			*(wire_f64 *)member = NAN;
		else if (field->type == WIRE_TYPE_u8)
			*(wire_u8 *)member = (uint8_t)any_number(field);
		else if (field->type == WIRE_TYPE_u16 || field->type == WIRE_TYPE_i16)
			*(wire_u16 *)member = (uint16_t)any_number(field);
		else if (field->type == WIRE_TYPE_u64)
			*(wire_u64 *)member = any_number(field);
		else
			*(wire_u32 *)member = (uint32_t)any_number(field);
	}
	send_request(session, &message);
}

static uint8_t any_request(void)
{
	static const uint8_t likely[] = { WIRE_create, WIRE_keep, WIRE_assign, WIRE_screen,
					  WIRE_set,    WIRE_open, WIRE_close,  WIRE_put };
	uint8_t opcode = likely[random_next(&chance) % ARRAY_SIZE(likely)];

	if (random_one_in(&chance, 2))
		do
			opcode = (uint8_t)random_between(&chance, WIRE_sync, WIRE_FIRST_REPLY - 1);
		while (!wire_message_schema(opcode));
	return opcode;
}

static void act(void)
{
	struct session *session = &others[random_next(&chance) % CLIENTS];

	if (session->state == SESSION_ENDED || random_one_in(&chance, 60)) {
		session_finish(session);
		join(session, OTHER_UID);
	}
	for (int count = random_between(&chance, 1, 2); count; count--)
		send_any(session, any_request());
	send_request(session, WIRE(commit, .flags = 0));
	/* The first client never reads. */
	if (session != others)
		limits_met += read_output(session) == TRIPLANE_ERROR_LIMIT;
	display_update(&server.display);
}

/* All that the victim's surfaces and readings are. A commit that touches one changes its revision.
 */
static void describe(struct buffer *out)
{
	list_for_each(struct surface, surface, &server.scene.surfaces, link) {
		const char *screen = surface_screen_name(surface);

		if (surface->owner != victim.stage.owner)
			continue;
		buffer_append(out, &surface->revision, sizeof(surface->revision));
		buffer_append(out, &surface->properties, sizeof(surface->properties));
		buffer_append(out, surface->name, strlen(surface->name));
		buffer_append(out, screen, strlen(screen));
		buffer_append(out, surface->content.bitmap->words, surface->bytes);
	}
	list_for_each(struct reading, reading, &server.scene.readings.list, link)
		if (reading->owner == victim.stage.owner)
			buffer_append(out, &reading->revision, sizeof(reading->revision));
}

/* Another owner may raise it for as long as that owner is on it, but never lower it. */
static void check_screen(const char *name, int priority, uint32_t dwell_ms)
{
	const struct screen *screen = screens_find(&server.scene.screens, name);
	bool shared = screen->users.next != screen->users.previous;
	uint32_t in_force_ms = screens_dwell_ms(&server.scene.screens, screen->settings);

	ck_assert_int_ge(screen->settings.priority, priority);
	ck_assert(screen->settings.priority > priority || in_force_ms >= dwell_ms);
	ck_assert(shared || (screen->settings.priority == priority && in_force_ms == dwell_ms));
}

/* A new client takes all that the victim has left of its limits, and gives it back. */
static void check_ability_to_draw(void)
{
	struct session client;

	join(&client, VICTIM_UID);
	for (uint16_t id = 1; id <= 5; id++)
		draw(&client, id, NULL, id % 2 ? "new" : "alarm");
	send_request(&client, WIRE(put, .name = wire_string("a")));
	send_request(&client, WIRE(put, .name = wire_string("b")));
	commit(&client);
	send_request(&client, WIRE(drop, .name = wire_string("a")));
	send_request(&client, WIRE(drop, .name = wire_string("b")));
	send_request(&client, WIRE(list));
	commit(&client);
	ck_assert_int_eq(client.state, SESSION_OPEN);
	session_finish(&client);
}

static void check_controls(void)
{
	static const int32_t none[6];
	const struct scene *scene = &server.scene;

	ck_assert(scene->power && scene->backlight && !scene->reinits);
	ck_assert_mem_eq(scene->calibration, none, sizeof(none));
	ck_assert_str_eq(scene->screens.pin, "plain");
	ck_assert(stage_find(&victim.stage, 3, &(struct error){ 0 })->surface->shown);
}

START_TEST(one_owner_cannot_hurt_another)
{
	struct buffer before = { 0 }, after = { 0 };
	bool draw_only = _i % 2;

	chance = (struct random){ (uint64_t)_i };
	limits_met = 0;
	start(draw_only);
	describe(&before);
	for (int step = 0; step < STEPS; step++) {
		act();
		after.size = 0;
		describe(&after);
		ck_assert(before.data && after.data && after.size == before.size &&
			  !memcmp(after.data, before.data, after.size));
		check_screen("alarm", TRIPLANE_PRIORITY_ALERT, 7000);
		check_screen("plain", TRIPLANE_PRIORITY_NORMAL, 5000);
		if (draw_only)
			check_controls();
		if (step % 10 == 0)
			check_ability_to_draw();
	}
	ck_assert_int_gt(limits_met, 0);
	for (int i = 0; i < CLIENTS; i++)
		session_finish(&others[i]);
	buffer_finish(&before);
	buffer_finish(&after);
	stop();
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("owners");
	TCase *tests = tcase_create("owners");

	tcase_set_timeout(tests, 120);
	tcase_add_loop_test(tests, one_owner_cannot_hurt_another, 0, SEEDS);
	suite_add_tcase(suite, tests);
	return suite;
}
