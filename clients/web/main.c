/* triplane-web: shows the panel in a browser, as it changes. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "clients/common/loop.h"
#include "clients/common/program.h"
#include "clients/web/http.h"
#include "common/net/address.h"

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
	  .help = "where to serve (default: 127.0.0.1:8335; port 0: any free one)" },
	{ "allow-host", "NAME", read_host, FIELD(hosts),
	  .help = "also answer under this host name; may be repeated" },
	{ 0 },
};

struct web {
	struct loop loop;
	uv_poll_t poll;
	struct monitor monitor;
	struct http *http;
	struct bound_address bound;
	bool announced;
};

static int update(void *data)
{
	struct web *web = data;

	/* Whoever reads the address should find a picture there, if the daemon is running. */
	if (!web->announced && link_has_tried(web->monitor.link)) {
		printf("http://%s/\n", web->bound.text);
		fflush(stdout);
		web->announced = true;
	}
	return http_serve(web->http);
}

/* It only has to end the wait, since update() comes next. */
static void on_readable(uv_poll_t *poll, int status, int events)
{
	(void)poll, (void)status, (void)events;
}

static int serve(struct web *web, struct options *options, struct log *log, struct error *error)
{
	int result, listen_fd = address_listen_first(&options->listen, &web->bound, error);

	if (listen_fd < 0)
		return -1;
	web->http = http_create(listen_fd, &options->hosts, &web->monitor, error);
	if (!web->http)
		return -1;
	options->hosts.names[options->hosts.count++] = options->listen.host;
	if (!web->bound.loopback) {
		gethostname(options->machine, sizeof(options->machine) - 1);
		options->hosts.machine = options->machine;
		log_warning(log, "anyone who can reach %s can see the panel", web->bound.text);
	}
	result = uv_poll_init(&web->loop.uv, &web->poll, http_get_fd(web->http));
	if (result == 0)
		result = uv_poll_start(&web->poll, UV_READABLE, on_readable);
	if (result < 0)
		return error_set(error, "cannot wait for browsers: %s", uv_strerror(result));
	return loop_run(&web->loop, web->monitor.link, update, web, error);
}

static int run(void *data, struct log *log, struct error *error)
{
	struct options *options = data;
	struct web web = { 0 };
	int result;

	if (loop_init(&web.loop, error) < 0)
		return -1;
	result = monitor_init(&web.monitor, options->server, log, error);
	if (result == 0)
		result = serve(&web, options, log, error);
	loop_finish(&web.loop);
	http_destroy(web.http);
	monitor_finish(&web.monitor);
	return result;
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-web",
		.summary = "Show the panel in a browser. The page can change nothing.",
		.table = table,
		.run = run,
	};
	struct options options = { .listen = { "127.0.0.1", 8335 } };

	return program_main(&program, &options, argc, argv);
}
