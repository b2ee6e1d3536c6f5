/* triplane-web: shows the panel, live, in a browser. */
#include <getopt.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/web/http.h"
#include "common/address.h"

#define DEFAULT_LISTEN "127.0.0.1:8335"
#define EXIT_USAGE 2

static const char usage[] =
	"Usage: triplane-web [OPTION]...\n"
	"Show the panel live in a browser. The page can change nothing.\n"
	"\n"
	"  --server PATH|HOST:PORT  the daemon (default: $TRIPLANE_SERVER, or its usual socket)\n"
	"  --listen HOST:PORT       where to serve (default: " DEFAULT_LISTEN
	"; port 0: any free one)\n"
	"  --allow-host NAME        also answer under this host name; may be repeated\n"
	"  --help, --version\n";

struct settings {
	const char *server;
	struct address listen;
	struct hosts hosts;
	char machine[HOST_NAME_MAX + 1];
};

static int allow_host(struct hosts *hosts, const char *name, struct error *error)
{
	if (!*name || strpbrk(name, ":/* ,"))
		return error_set(error,
				 "--allow-host takes one bare name, such as panel.example.org");
	/* The last place is for the host of --listen. */
	if (hosts->count == HOSTS_MAX - 1)
		return error_set(error, "--allow-host can be given at most %d times",
				 HOSTS_MAX - 1);
	hosts->names[hosts->count++] = name;
	return 0;
}

/* Returns 1 to run, 0 if there is nothing more to do, or -1. */
static int parse_arguments(int argc, char **argv, struct settings *settings, struct error *error)
{
	static const struct option options[] = {
		{ "server", required_argument, NULL, 's' },
		{ "listen", required_argument, NULL, 'l' },
		{ "allow-host", required_argument, NULL, 'a' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	const char *listen = DEFAULT_LISTEN;

	for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
		if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? usage : "triplane-web " PACKAGE_VERSION "\n", stdout);
			return 0;
		}
		if (option == 's')
			settings->server = optarg;
		else if (option == 'l')
			listen = optarg;
		else if (option != 'a')
			return error_set(error, "see triplane-web --help");
		else if (allow_host(&settings->hosts, optarg, error) < 0)
			return -1;
	}
	if (optind < argc)
		return error_set(error, "unexpected '%s'; see triplane-web --help", argv[optind]);
	if (address_parse(listen, &settings->listen, error) < 0)
		return error_context(error, "--listen");
	settings->hosts.names[settings->hosts.count++] = settings->listen.host;
	return 1;
}

static int open_listener(const struct address *address, struct error *error)
{
	struct addrinfo *candidates = address_resolve(address, error);
	int fd = -1;

	for (struct addrinfo *each = candidates; each && fd < 0; each = each->ai_next)
		fd = address_listen(each->ai_addr, error);
	if (candidates)
		freeaddrinfo(candidates);
	return fd;
}

static void announce(int listen_fd, struct settings *settings, struct log *log)
{
	struct sockaddr_storage storage = { 0 };
	struct sockaddr *address = (struct sockaddr *)&storage;
	char text[ADDRESS_TEXT_SIZE];

	getsockname(listen_fd, address, &(socklen_t){ sizeof(storage) });
	if (!address_is_loopback(address)) {
		gethostname(settings->machine, sizeof(settings->machine) - 1);
		settings->hosts.machine = settings->machine;
		log_warning(log, "anyone who can reach this address can see the panel");
	}
	printf("http://%s/\n", address_format(text, address));
	fflush(stdout);
}

static int serve(struct settings *settings, struct monitor *monitor, struct log *log,
		 struct error *error)
{
	int listen_fd = open_listener(&settings->listen, error);
	struct http *http =
		listen_fd < 0 ? NULL : http_create(listen_fd, &settings->hosts, monitor, error);

	if (!http)
		return -1;
	/* The first wait connects, and takes over the signals, before anyone is told to come. */
	if (link_wait(monitor->link, -1, 0) != LINK_WAKE_STOP) {
		announce(listen_fd, settings, log);
		while (link_wait(monitor->link, http_get_fd(http), http_serve(http)) !=
		       LINK_WAKE_STOP)
			continue;
	}
	http_destroy(http);
	return 0;
}

static int run(struct settings *settings, struct log *log, struct error *error)
{
	struct monitor monitor;

	signal(SIGPIPE, SIG_IGN);
	if (monitor_init(&monitor, settings->server, log, error) < 0)
		return -1;

	int result = serve(settings, &monitor, log, error);

	monitor_finish(&monitor);
	return result;
}

int main(int argc, char **argv)
{
	struct settings settings = { 0 };
	struct error error;
	struct log *log = log_create("triplane-web");
	int parsed = parse_arguments(argc, argv, &settings, &error);
	int status = parsed < 0 ? EXIT_USAGE : EXIT_SUCCESS;

	if (parsed > 0 && run(&settings, log, &error) < 0)
		status = EXIT_FAILURE;
	if (status != EXIT_SUCCESS)
		log_error(log, "%s", error.text);
	log_destroy(log);
	return status;
}
