#include "clients/mqtt/options.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/mqtt/filter.h"
#include "common/text/decode.h"
#include "common/text/printable.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883
#define MAX_PASSWORD_FILE_SIZE 65536
/* All that Home Assistant allows in a discovery topic. */
#define ID_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
#define NO_PASSWORD_HERE "every user can see a command line; use --user and --password-file"

static int check_id(const char *id, struct error *error)
{
	if (!*id || strlen(id) > OPTIONS_MAX_ID || id[strspn(id, ID_CHARACTERS)])
		return error_set(error, "'%s' is not 1 to %d letters, digits, - and _", id,
				 OPTIONS_MAX_ID);
	if (strcmp(id, "all") == 0)
		return error_set(error, "'all' is every panel; choose another name");
	return 0;
}

static int read_id(void *field, const char *id, struct error *error)
{
	snprintf(field, OPTIONS_MAX_ID + 1, "%s", id);
	return check_id(id, error);
}

static int read_prefix(void *field, const char *prefix, struct error *error)
{
	size_t length = strlen(prefix);

	if (!length || length > OPTIONS_MAX_PREFIX || strpbrk(prefix, "+#") ||
	    prefix[length - 1] == '/' || !printable_check(prefix, length))
		return error_set(error,
				 "it needs 1 to %d bytes, with no + or #, and no / at the end",
				 OPTIONS_MAX_PREFIX);
	return field_string(field, prefix, error);
}

static int add_target(struct bridge_options *options, const char *name, struct error *error)
{
	for (size_t i = 0; i < options->target_count; i++)
		if (strcmp(options->targets[i], name) == 0)
			return error_set(error, "'%s' is already a group of this panel's", name);
	options->targets[options->target_count++] = name;
	return 0;
}

static int read_group(void *field, const char *name, struct error *error)
{
	struct bridge_options *options = field;

	if (options->target_count > OPTIONS_MAX_GROUPS)
		return error_set(error, "a panel can be in at most %d", OPTIONS_MAX_GROUPS);
	return check_id(name, error) < 0 ? -1 : add_target(options, name, error);
}

static bool skip(const char **text, const char *start)
{
	bool found = strncmp(*text, start, strlen(start)) == 0;

	*text += found ? strlen(start) : 0;
	return found;
}

/* Leaves the port 0 where none is given, since a later option may ask for TLS. */
static int read_broker(void *field, const char *text, struct error *error)
{
	struct bridge_options *options = field;
	char full[sizeof(options->broker.host) + sizeof(":65535")];
	const char *colon;

	if (strchr(text, '@'))
		return error_set(error, NO_PASSWORD_HERE);
	options->tls |= skip(&text, "mqtts://");
	skip(&text, "mqtt://");
	if (strchr(text, '/'))
		return error_set(error, "expected HOST[:PORT], perhaps after mqtt:// or mqtts://");
	colon = strrchr(text, ':');
	snprintf(full, sizeof(full), "%s%s", text, colon && !strchr(colon, ']') ? "" : ":0");
	return address_parse(full, &options->broker, error);
}

static int refuse_password(void *field, const char *text, struct error *error)
{
	(void)field, (void)text;
	return error_set(error, NO_PASSWORD_HERE);
}

/* Cuts `text` into its parts. No topic can have a #, so it needs no escape. */
static int parse_map(struct source *map, char *text, struct error *error)
{
	const char *name = strsep(&text, "="), *topic = strsep(&text, "#");

	*map = (struct source){ .name = name,
				.kind = SOURCE_TOPIC,
				.text = topic,
				.pick = { .kind = text ? PICK_FIELD : PICK_ALL, .text = text } };
	action_init(&map->put, ACTION_PUT, name);
	/* An option that has been taken off the command line must go from the reading too. */
	map->put.whole = true;
	map->put.options.dialect.no_dashes = false;
	if (!name[0] || !topic || !topic[0])
		return error_set(error, "it is not NAME=TOPIC or NAME=TOPIC#FIELD");
	if (!filter_is_valid(topic) || (text && !text[0]))
		return error_set(error, "the only wildcard is +, for one whole level, as in a/+/c");
	return options_check_name(name, error);
}

static int read_map(void *field, const char *text, struct error *error)
{
	struct bridge_options *options = field;
	struct source *maps = reallocarray(options->maps, options->map_count + 1, sizeof(*maps)),
		      *map;
	char *copy = maps ? strdup(text) : NULL;

	if (maps)
		options->maps = maps;
	if (!copy)
		return error_set(error, "out of memory");
	map = &maps[options->map_count++];
	if (parse_map(map, copy, error) < 0)
		return error_context(error, "'%.80s'", text);
	if (!printable_check(text, strlen(text)))
		return error_set(error, "'%.80s' is not one line of UTF-8", text);
	for (; maps < map; maps++)
		if (strcmp(maps->name, map->name) == 0)
			return error_set(error, "two readings are named '%s'", map->name);
	return 0;
}

/* The service gives --optional-sources, and the user's own --sources then replaces it. */
static int read_sources(void *field, const char *path, struct error *error)
{
	struct bridge_options *options = field;

	if (options->sources && !options->sources_are_optional)
		return error_set(error, "there can be only one sources file");
	options->sources = path;
	options->sources_are_optional = false;
	return 0;
}

static int read_optional_sources(void *field, const char *path, struct error *error)
{
	struct bridge_options *options = field;

	if (read_sources(options, path, error) < 0)
		return -1;
	options->sources_are_optional = true;
	return 0;
}

#define FIELD(name) offsetof(struct bridge_options, name)

static const struct program_option own_options[] = {
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ "broker", "HOST[:PORT]", read_broker, 0,
	  .help = "the broker (default: localhost, at 1883, or 8883 with TLS)" },
	{ "id", "NAME", read_id, FIELD(id), .help = "this panel's name (default: the host name)" },
	{ "group", "NAME", read_group, 0, .help = "a group that it is in; may be repeated" },
	{ "prefix", "TOPIC", read_prefix, FIELD(prefix),
	  .help = "how its topics start (default: triplane)" },
	{ "user", "NAME", field_string, FIELD(user), .help = "log in to the broker as this user" },
	{ "password", "TEXT", .read = refuse_password },
	{ "password-file", "FILE", field_string, FIELD(password_file),
	  .help = "the user's (default: the systemd credential \"password\")" },
	{ "tls", NULL, field_true, FIELD(tls),
	  .help = "use TLS, and trust the system's authorities" },
	{ "ca-file", "FILE", field_string, FIELD(ca_file),
	  .help = "use TLS, and trust these instead" },
	{ "cert-file", "FILE", field_string, FIELD(cert_file),
	  .help = "use TLS, and show this certificate" },
	{ "key-file", "FILE", field_string, FIELD(key_file),
	  .help = "its key (default: the systemd credential \"key\")" },
	{ "discovery-prefix", "TOPIC", read_prefix, FIELD(discovery_prefix),
	  .help = "Home Assistant's (default: homeassistant)" },
	{ "no-discovery", NULL, field_false, FIELD(discovery),
	  .help = "do not announce the panel to Home Assistant" },
	{ "no-input", NULL, field_false, FIELD(input), .help = "do not publish keys and touches" },
	{ "sources", "FILE", read_sources, 0,
	  .help = "show the sections of a sources file that have a topic" },
	{ "optional-sources", "FILE", read_optional_sources, 0,
	  .help = "the same, but start even if it is missing or has a mistake" },
	{ "map", "NAME=TOPIC[#FIELD]", read_map, 0,
	  .help = "show a sensor's topic as a reading, with the options that follow" },
};

/* The options of a reading are put's. */
const struct program_option *options_make_table(void)
{
	static struct program_option table[ARRAY_SIZE(own_options) + OPTION_COUNT];
	struct program_option *row = mempcpy(table, own_options, sizeof(own_options));

	for (const uint8_t *id = OPTION_LIST(OPTIONS_OF_PUT); *id != OPTION_COUNT; id++)
		*row++ = option_table[*id];
	return table;
}

int options_take(const struct program_option *option, void *data, const char *text,
		 struct error *error)
{
	struct bridge_options *options = data;

	if (!action_takes(ACTION_PUT, option->name))
		return program_option_read(option, options, text, error);
	if (!options->map_count)
		return error_set(error, "the options of a reading go after its --map");
	return options_read(&options->maps[options->map_count - 1].put.options,
			    option_find(option->name), text, error);
}

const struct bridge_options options_default = {
	.broker.host = "localhost",
	.prefix = "triplane",
	.targets = { "all" },
	.target_count = 1,
	.discovery_prefix = "homeassistant",
	.discovery = true,
	.input = true,
};

int options_complete(void *data, struct error *error)
{
	struct bridge_options *options = data;

	if (options->password_file && !options->user)
		return error_set(error, "--password-file needs --user");
	if (options->key_file && !options->cert_file)
		return error_set(error, "--key-file needs --cert-file");
	options->tls |= options->ca_file || options->cert_file;
	if (!options->broker.port)
		options->broker.port = options->tls ? TLS_PORT : PLAIN_PORT;
	if (!options->id[0] && gethostname(options->id, sizeof(options->id)) == 0)
		options->id[strcspn(options->id, ".")] = '\0';
	if (check_id(options->id, error) < 0 || add_target(options, options->id, error) < 0)
		return error_context(error, "name the panel with --id");
	for (size_t i = 0; i < options->map_count; i++)
		if (action_check(&options->maps[i].put, error) < 0)
			return -1;
	return 0;
}

void options_finish(struct bridge_options *options)
{
	/* Its other strings are parts of the name's. */
	for (size_t i = 0; i < options->map_count; i++)
		free((char *)options->maps[i].name);
	free(options->maps);
}

/* Returns `out`, or NULL if systemd gave none of that name. */
static const char *find_credential(char out[PATH_MAX], const char *name)
{
	const char *folder = getenv("CREDENTIALS_DIRECTORY");

	if (!folder)
		return NULL;
	snprintf(out, PATH_MAX, "%s/%s", folder, name);
	return access(out, F_OK) == 0 ? out : NULL;
}

/* It is the first line that is not empty, spaces and all. */
static int take_password(struct bridge_options *options, const char *text, struct error *error)
{
	const char *line = text + strspn(text, "\n");
	size_t length = strcspn(line, "\n");

	if (length >= sizeof(options->password))
		return error_set(error, "it is longer than %zu bytes",
				 sizeof(options->password) - 1);
	if (!length && options->password_file)
		return error_set(error, "the file is empty");
	snprintf(options->password, length + 1, "%s", line);
	return 0;
}

static int read_password(struct bridge_options *options, const char *path, struct error *error)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct buffer text = { 0 };
	int result;

	if (fd < 0)
		return error_set(error, "%s", strerror(errno));
	result = decode_fd(fd, MAX_PASSWORD_FILE_SIZE, NULL, &text, error);
	if (result == DECODE_INVALID)
		error_format(error, 0, "save the file as UTF-8");
	if (result == 0)
		result = take_password(options, (const char *)text.data, error);
	buffer_finish(&text);
	close(fd);
	return result;
}

int options_load_secrets(struct bridge_options *options, struct error *error)
{
	const char *path = options->password_file;
	char credential[PATH_MAX];

	if (options->user && !path)
		path = find_credential(credential, "password");
	if (path && read_password(options, path, error) < 0)
		return error_context(error, "cannot read the password in %s", path);
	if (options->cert_file && !options->key_file)
		options->key_file = find_credential(options->key_credential, "key");
	if (options->cert_file && !options->key_file)
		return error_set(error, "--cert-file needs --key-file, or the credential \"key\"");
	return 0;
}

const char *options_topic(const struct bridge_options *options, char out[TOPIC_SIZE],
			  const char *leaf)
{
	snprintf(out, TOPIC_SIZE, "%s/%s/%s", options->prefix, options->id, leaf);
	return out;
}

const char *options_find_path(const struct bridge_options *options, const char *topic)
{
	if (!skip(&topic, options->prefix) || !skip(&topic, "/"))
		return NULL;
	for (size_t i = 0; i < options->target_count; i++) {
		const char *path = topic;

		if (skip(&path, options->targets[i]) && (!*path || skip(&path, "/")))
			return path;
	}
	return NULL;
}
