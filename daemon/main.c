/* triplaned: a display server for small monochrome panels. */
#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/daemon.h"
#include "daemon/panel/controller.h"
#include "daemon/panel/panel.h"

#define EXIT_USAGE 2

static int act(const struct config *config, const struct options *options, struct log *log,
	       struct error *error)
{
	log_set_level(log, config->log_level);
	config_log_warnings(config, log);
	switch (options->action) {
	case OPTIONS_CHECK_CONFIG:
		return daemon_check(config, log, error);
	case OPTIONS_WIRING:
		config->panel.model.type->family->print_wiring(&config->panel, stdout);
		return 0;
	case OPTIONS_SELF_TEST:
		return panel_self_test(&config->panel, log, stdout, error);
	default:
		/* Neither a closed log or trace nor a limit on file sizes may kill the daemon. */
		signal(SIGPIPE, SIG_IGN);
		signal(SIGXFSZ, SIG_IGN);
		/* The state file is all that libuv's pool has to write. */
		setenv("UV_THREADPOOL_SIZE", "1", false);
		/* With a heap for each thread, the memory of a closed font stays resident. */
		mallopt(M_ARENA_MAX, 1);
		return daemon_run(config, options, log, error);
	}
}

static void detect(FILE *out)
{
	for (size_t i = 0; controller_types[i]; i++) {
		if (controller_types[i]->family->detect)
			controller_types[i]->family->detect("", out);
	}
}

static int run(const struct options *options, struct log *log, struct error *error)
{
	if (options->action == OPTIONS_HELP) {
		options_print_help(stdout);
		return 0;
	}
	if (options->action == OPTIONS_VERSION) {
		puts("triplaned " PACKAGE_VERSION);
		return 0;
	}
	if (options->action == OPTIONS_DETECT) {
		detect(stdout);
		return 0;
	}

	struct config *config = config_load(options, error);
	int result = config ? act(config, options, log, error) : -1;

	config_destroy(config);
	return result;
}

/* A closed one would be given to the next file or socket, and the log would then go there. */
static void fill_standard_descriptors(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

int main(int argc, char *argv[])
{
	fill_standard_descriptors();

	struct log *log = log_create("triplaned");
	struct options options;
	struct error error;
	int status = EXIT_USAGE;

	if (options_parse(&options, argc, argv, &error) == 0) {
		status = run(&options, log, &error) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
		options_finish(&options);
	}
	if (status != EXIT_SUCCESS)
		log_error(log, "%s", error.text);
	log_destroy(log);
	return status;
}
