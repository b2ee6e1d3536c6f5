/* triplane-mqtt: shows what is published to an MQTT broker, on one panel or on many. */
#include "clients/mqtt/bridge.h"

static int run(void *options, struct log *log, struct error *error)
{
	return options_load_secrets(options, error) < 0 ? -1 : bridge_run(options, log, error);
}

int main(int argc, char **argv)
{
	const struct program program = {
		.name = "triplane-mqtt",
		.summary =
			"Show what is published to PREFIX/ID/put/NAME, text, bar, graph, notify, image and\n"
			"more, where ID may also be a group, or \"all\".",
		.table = options_make_table(),
		.take = options_take,
		.complete = options_complete,
		.run = run,
	};
	struct bridge_options options = options_default;
	int status = program_main(&program, &options, argc, argv);

	options_finish(&options);
	return status;
}
