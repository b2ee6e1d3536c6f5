/* triplane-collect: turns each section of a sources file into a reading. */
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

#include "clients/collect/account.h"
#include "clients/collect/check.h"
#include "clients/collect/service.h"
#include "clients/common/program.h"

#define DEFAULT_PATH SYSCONFDIR "/triplane/sources.conf"
#define LARGE_BLOCK_SIZE (128 << 10)

struct collect_options {
	const char *path, *server, *user;
	bool check;
};

#define FIELD(name) offsetof(struct collect_options, name)

static const struct program_option table[] = {
	{ "check", NULL, field_true, FIELD(check),
	  .help = "run each source once, and print its value or its error" },
	{ "user", "NAME", field_string, FIELD(user),
	  .help = "the user that root becomes (default: " ACCOUNT_SERVICE_USER ")" },
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ 0 },
};

static int run(void *data, struct log *log, struct error *error)
{
	const struct collect_options *options = data;
	struct service service = { .path = options->path, .server = options->server };
	struct collector collector;
	struct loop loop;
	bool is_safe;
	int result;

	if (account_enter(options->user, log, error) < 0 || loop_init(&loop, error) < 0)
		return -1;
	if (options->check && !options->user && account_differs_from_service())
		log_info(log,
			 "checking with your own rights; use sudo to check with the service's");
	collector_init(&collector, &loop.uv, options->check ? NULL : log);
	result = options->check ? check_run(options->path, &collector, &loop, error)
				: service_run(&service, &collector, &loop, error);
	is_safe = collector_finish(&collector, &loop);
	service_finish(&service);
	if (is_safe)
		return result;
	if (result < 0)
		log_error(log, "%s", error->text);
	_exit(result < 0 ? EXIT_FAILURE : EXIT_SUCCESS);
}

int main(int argc, char **argv)
{
	static const struct program_option file = { "FILE", .read = field_string,
						    .field = FIELD(path) };
	static const struct program program = {
		.name = "triplane-collect",
		.summary = "Turns each section of FILE (default: " DEFAULT_PATH ") into a reading.",
		.table = table,
		.argument = &file,
		.run = run,
	};

	/* Otherwise glibc raises it, and then keeps the memory of a large reply or an old file. */
	mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK_SIZE);
	return program_main(&program, &(struct collect_options){ .path = DEFAULT_PATH }, argc,
			    argv);
}
