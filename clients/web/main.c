/* triplane-web: shows the panel, live, in a browser. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "clients/common/program.h"
#include "clients/web/http.h"
#include "common/address.h"

struct options {
	const char *server;
	struct address listen;
	struct hosts hosts;
	char machine[HOST_NAME_MAX + 1];
};

static int read_host(void *field, const char *name, struct error *error)
{
	struct hosts *hosts = field;

	if (!*name || strpbrk(name, ":/* ,"))
		return error_set(error, "give one bare name, such as panel.example.org");
	/* The last place is for the host of --listen. */
	if (hosts->count == HOSTS_MAX - 1)
		return error_set(error, "it can be given at most %d times", HOSTS_MAX - 1);
	hosts->names[hosts->count++] = name;
	return 0;
}

#define FIELD(name) offsetof(struct options, name)

static const struct program_option table[] = {
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ "listen", "HOST:PORT", field_address, FIELD(listen),
	  "where to serve (default: 127.0.0.1:8335; port 0: any free one)" },
	{ "allow-host", "NAME", read_host, FIELD(hosts),
	  "also answer under this host name; may be repeated" },
	{ 0 },
};

static int serve(struct options *options, struct monitor *monitor, struct log *log,
		 struct error *error)
{
	struct bound_address bound;
	int listen_fd = address_listen_first(&options->listen, &bound, error);
	struct http *http =
		listen_fd < 0 ? NULL : http_create(listen_fd, &options->hosts, monitor, error);

	if (!http)
		return -1;
	options->hosts.names[options->hosts.count++] = options->listen.host;
	if (!bound.loopback) {
		gethostname(options->machine, sizeof(options->machine) - 1);
		options->hosts.machine = options->machine;
		log_warning(log, "anyone who can reach %s can see the panel", bound.text);
	}
	/* The first wait connects, and takes over the signals, before anyone is told to come. */
	if (link_wait(monitor->link, -1, 0) != LINK_WAKE_STOP) {
		printf("http://%s/\n", bound.text);
		fflush(stdout);
		while (link_wait(monitor->link, http_get_fd(http), http_serve(http)) !=
		       LINK_WAKE_STOP)
			continue;
	}
	http_destroy(http);
	return 0;
}

static int run(void *data, struct log *log, struct error *error)
{
	struct options *options = data;
	struct monitor monitor;

	if (monitor_init(&monitor, options->server, log, error) < 0)
		return -1;

	int result = serve(options, &monitor, log, error);

	monitor_finish(&monitor);
	return result;
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-web",
		.summary = "Show the panel live in a browser. The page can change nothing.",
		.table = table,
		.run = run,
	};
	struct options options = { .listen = { "127.0.0.1", 8335 } };

	return program_main(&program, &options, argc, argv);
}
