/* triplane-mqtt: shows what is published to an MQTT broker, on one panel or on many. */
#include "clients/mqtt/bridge.h"

static int run(void *options, struct log *log, struct error *error)
{
	return options_load_secrets(options, error) < 0 ? -1 : bridge_run(options, log, error);
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-mqtt",
		.summary =
			"Show what is published to PREFIX/ID/text, bar, notify, image, remove, screen and\n"
			"backlight, where ID may also be a group, or \"all\".",
		.table = options_table,
		.complete = options_complete,
		.run = run,
	};
	struct options options = options_default;

	return program_main(&program, &options, argc, argv);
}
