#include "clients/mqtt/options.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/decode.h"
#include "common/printable.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883
#define MAX_PASSWORD_FILE_SIZE 65536
/* All that Home Assistant allows in a discovery topic. */
#define ID_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
#define NO_PASSWORD_HERE "every user can see a command line; use --user and --password-file"

static const char usage[] =
	"Usage: triplane-mqtt [OPTION]...\n"
	"Show what is published to PREFIX/ID/text, bar, notify, image, remove, screen and\n"
	"backlight, where ID may also be a group, or \"all\".\n"
	"\n"
	"  --server PATH|HOST:PORT  the daemon (default: $TRIPLANE_SERVER, or its usual socket)\n"
	"  --broker HOST[:PORT]     the broker (default: localhost, at 1883, or 8883 with TLS)\n"
	"  --id NAME                this panel's name (default: the host name)\n"
	"  --group NAME             a group that it is in; may be repeated\n"
	"  --prefix TOPIC           (default: triplane)\n"
	"  --user NAME\n"
	"  --password-file FILE     (default: the systemd credential \"password\")\n"
	"  --tls                    use TLS, and trust the system's authorities\n"
	"  --ca-file FILE           use TLS, and trust these instead\n"
	"  --cert-file FILE         use TLS, and show this certificate\n"
	"  --key-file FILE          its key (default: the systemd credential \"key\")\n"
	"  --discovery-prefix TOPIC Home Assistant's (default: homeassistant)\n"
	"  --no-discovery           do not announce the panel to Home Assistant\n"
	"  --no-input               do not publish keys and touches\n"
	"  --help  --version\n";

static const struct option long_options[] = {
	{ "server", required_argument, NULL, 's' },
	{ "broker", required_argument, NULL, 'b' },
	{ "id", required_argument, NULL, 'i' },
	{ "group", required_argument, NULL, 'g' },
	{ "prefix", required_argument, NULL, 'x' },
	{ "user", required_argument, NULL, 'u' },
	/* Listed only so that it is not taken for the next, and the password logged as a path. */
	{ "password", required_argument, NULL, 'P' },
	{ "password-file", required_argument, NULL, 'p' },
	{ "tls", no_argument, NULL, 't' },
	{ "ca-file", required_argument, NULL, 'a' },
	{ "cert-file", required_argument, NULL, 'c' },
	{ "key-file", required_argument, NULL, 'k' },
	{ "discovery-prefix", required_argument, NULL, 'd' },
	{ "no-discovery", no_argument, NULL, 'D' },
	{ "no-input", no_argument, NULL, 'I' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ 0 },
};

static int check_id(const char *id, struct error *error)
{
	if (!*id || strlen(id) > OPTIONS_MAX_ID || id[strspn(id, ID_CHARACTERS)])
		return error_set(error, "'%s' is not 1 to %d letters, digits, - and _", id,
				 OPTIONS_MAX_ID);
	if (strcmp(id, "all") == 0)
		return error_set(error, "'all' is every panel; choose another name");
	return 0;
}

static int check_prefix(const char *prefix, struct error *error)
{
	size_t length = strlen(prefix);

	if (!length || length > OPTIONS_MAX_PREFIX || strpbrk(prefix, "+#") ||
	    prefix[length - 1] == '/' || !printable_check(prefix, length))
		return error_set(error,
				 "it needs 1 to %d bytes, with no + or #, and no / at the end",
				 OPTIONS_MAX_PREFIX);
	return 0;
}

static int add_target(struct options *options, const char *name, struct error *error)
{
	for (size_t i = 0; i < options->target_count; i++)
		if (strcmp(options->targets[i], name) == 0)
			return error_set(error, "'%s' is already a group of this panel's", name);
	options->targets[options->target_count++] = name;
	return 0;
}

static int add_group(struct options *options, const char *name, struct error *error)
{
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
static int parse_broker(struct options *options, const char *text, struct error *error)
{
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

static int apply(struct options *options, int option, const char *value, struct error *error)
{
	switch (option) {
	case 'b':
		return parse_broker(options, value, error);
	case 'i':
		snprintf(options->id, sizeof(options->id), "%s", value);
		return check_id(value, error);
	case 'g':
		return add_group(options, value, error);
	case 'x':
		options->prefix = value;
		return check_prefix(value, error);
	case 'd':
		options->discovery_prefix = value;
		return check_prefix(value, error);
	case 'P':
		return error_set(error, NO_PASSWORD_HERE);
	case 's':
		options->server = value;
		break;
	case 'u':
		options->user = value;
		break;
	case 'p':
		options->password_file = value;
		break;
	case 't':
		options->tls = true;
		break;
	case 'a':
		options->ca_file = value;
		break;
	case 'c':
		options->cert_file = value;
		break;
	case 'k':
		options->key_file = value;
		break;
	case 'D':
		options->discovery_prefix = NULL;
		break;
	case 'I':
		options->input = false;
		break;
	}
	return 0;
}

static int complete(struct options *options, struct error *error)
{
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
	return 1;
}

int options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	*options = (struct options){
		.broker.host = "localhost",
		.prefix = "triplane",
		.targets = { "all" },
		.target_count = 1,
		.discovery_prefix = "homeassistant",
		.input = true,
	};
	for (int option, index;
	     (option = getopt_long(argc, argv, "h", long_options, &index)) != -1;) {
		if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? usage : "triplane-mqtt " PACKAGE_VERSION "\n",
			      stdout);
			return 0;
		}
		if (option == '?')
			return error_set(error, "see triplane-mqtt --help");
		if (apply(options, option, optarg, error) < 0)
			return error_context(error, "--%s", long_options[index].name);
	}
	if (optind < argc)
		return error_set(error, "unexpected '%s'; see triplane-mqtt --help", argv[optind]);
	return complete(options, error);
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
static int take_password(struct options *options, const char *text, struct error *error)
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

static int read_password(struct options *options, const char *path, struct error *error)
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

int options_load_secrets(struct options *options, struct error *error)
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

const char *options_topic(const struct options *options, char out[TOPIC_SIZE], const char *leaf)
{
	snprintf(out, TOPIC_SIZE, "%s/%s/%s", options->prefix, options->id, leaf);
	return out;
}
