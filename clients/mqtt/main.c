/* triplane-mqtt: shows what is published to an MQTT broker, on one panel or on many. */
#include <signal.h>
#include <stdlib.h>

#include "clients/mqtt/bridge.h"

#define EXIT_USAGE 2

int main(int argc, char **argv)
{
	struct options options;
	struct error error;
	struct log *log = log_create("triplane-mqtt");
	int parsed = options_parse(&options, argc, argv, &error);
	int status = parsed < 0 ? EXIT_USAGE : EXIT_SUCCESS;

	/* OpenSSL writes to its socket in a way that raises it. */
	signal(SIGPIPE, SIG_IGN);
	if (parsed > 0 &&
	    (options_load_secrets(&options, &error) < 0 || bridge_run(&options, log, &error) < 0))
		status = EXIT_FAILURE;
	if (status != EXIT_SUCCESS)
		log_error(log, "%s", error.text);
	log_destroy(log);
	return status;
}
