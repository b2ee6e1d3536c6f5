/* Plays a bus trace into a simulated module, and writes the glass as a PBM. */
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tests/sim/player.h"

#define EXIT_USAGE 2

static const char usage[] =
	"Usage: replay [OPTION]... sed1335:WxH|st7920:WxH TRACE|- >GLASS.pbm\n"
	"Play a trace from triplaned --trace into the simulator, and write what the glass shows.\n"
	"\n"
	"  --interface NAME  8080 or 6800; 8-bit, 4-bit or serial (default: the first)\n"
	"  --frame N         stop after the Nth FRAME\n"
	"  --dark            show the dark phase of whatever flashes\n"
	"  --memory KIB      the SED1335's fitted memory (default: 32)\n"
	"  --dual-panel      the glass is driven in two halves\n"
	"  --big5            the ST7920's ROM is Big5, not GB2312\n"
	"\n"
	"Exit status: 0 done, 1 failed or a violation was found, 2 wrong usage.\n";

static const char *const interfaces[] = {
	[SIM_8080] = "8080",  [SIM_6800] = "6800",     [SIM_8BIT] = "8-bit",
	[SIM_4BIT] = "4-bit", [SIM_SERIAL] = "serial",
};

struct options {
	struct sim_config config;
	const char *interface, *path;
	enum sim_phase phase;
	int frames;
};

/* From 1 up to `most`, and followed by `end`. Or else 0. */
static int parse_count(const char *text, char end, long most)
{
	char *rest;
	long count = strtol(text, &rest, 10);

	return *rest == end && count >= 1 && count <= most ? count : 0;
}

static bool parse_panel(const char *text, struct sim_config *config)
{
	const char *colon = strchr(text, ':');

	if (strncmp(text, "st7920:", strlen("st7920:")) == 0)
		config->chip = &sim_st7920_chip;
	else if (strncmp(text, "sed1335:", strlen("sed1335:")) == 0)
		config->chip = &sim_sed1335_chip;
	else
		return false;
	config->width = parse_count(colon + 1, 'x', INT16_MAX);
	config->height = config->width ? parse_count(strchr(colon, 'x') + 1, '\0', INT16_MAX) : 0;
	return config->height > 0;
}

static bool parse_interface(const char *name, struct sim_config *config)
{
	config->interface = config->chip == &sim_st7920_chip ? SIM_8BIT : SIM_8080;
	for (size_t i = 0; name && i < ARRAY_SIZE(interfaces); i++) {
		if (strcmp(name, interfaces[i]) == 0) {
			config->interface = i;
			return true;
		}
	}
	return !name;
}

static bool parse_option(int option, struct options *options)
{
	switch (option) {
	case 'i':
		options->interface = optarg;
		return true;
	case 'f':
		options->frames = parse_count(optarg, '\0', INT32_MAX);
		return options->frames > 0;
	case 'd':
		options->phase = SIM_PHASE_DARK;
		return true;
	case 'm':
		options->config.memory_bytes = parse_count(optarg, '\0', 64) * 1024;
		return options->config.memory_bytes > 0;
	case 'p':
		options->config.dual_panel = true;
		return true;
	case 'b':
		options->config.variant = &sim_st7920_big5;
		return true;
	case 'h':
		fputs(usage, stdout);
		exit(EXIT_SUCCESS);
	default:
		return false;
	}
}

static bool parse_arguments(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "interface", required_argument, NULL, 'i' },
		{ "frame", required_argument, NULL, 'f' },
		{ "dark", no_argument, NULL, 'd' },
		{ "memory", required_argument, NULL, 'm' },
		{ "dual-panel", no_argument, NULL, 'p' },
		{ "big5", no_argument, NULL, 'b' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};

	for (int option; (option = getopt_long(argc, argv, "", known, NULL)) != -1;)
		if (!parse_option(option, options))
			return false;
	if (argc - optind != 2)
		return false;
	options->path = argv[optind + 1];
	return parse_panel(argv[optind], &options->config) &&
	       parse_interface(options->interface, &options->config);
}

static int play(struct host *host, const struct options *options, struct error *error)
{
	FILE *file = strcmp(options->path, "-") == 0 ? stdin : fopen(options->path, "re");

	if (!file)
		return error_set(error, "cannot open %s: %s", options->path, strerror(errno));

	int frames = player_play_file(host, file, options->frames, error);

	fclose(file);
	if (frames < 0)
		return error_context(error, "%s", options->path);
	if (sim_stats(host->sim)->commands == 0 && sim_stats(host->sim)->violations == 0)
		return error_set(error, "%s holds no command", options->path);
	if (frames < options->frames)
		return error_set(error, "%s has only %d frames", options->path, frames);
	return 0;
}

static int show(struct host *host, enum sim_phase phase, struct error *error)
{
	const struct sim_stats *stats = sim_stats(host->sim);

	host_scan(host, phase);
	printf("P4\n%d %d\n", host->config.width, host->config.height);
	fwrite(host->glass, host->stride, host->config.height, stdout);
	if (fflush(stdout) != 0 || ferror(stdout))
		return error_set(error, "cannot write the picture: %s", strerror(errno));
	if (stats->violations > 0)
		return error_set(error, "violations: %" PRIu64 ", the first %s", stats->violations,
				 stats->first_violation);
	return 0;
}

static int replay(const struct options *options, struct error *error)
{
	struct host host;

	if (host_init(&host, &options->config, error) < 0)
		return -1;

	int result = play(&host, options, error) < 0 ? -1 : show(&host, options->phase, error);

	host_finish(&host);
	return result;
}

int main(int argc, char **argv)
{
	struct options options = { 0 };
	struct error error;

	if (!parse_arguments(argc, argv, &options)) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}
	if (replay(&options, &error) < 0) {
		fprintf(stderr, "replay: %s\n", error.text);
		return EXIT_FAILURE;
	}
	return EXIT_SUCCESS;
}
