/* The command line, and the secrets that it must not carry. */
#ifndef TRIPLANE_MQTT_OPTIONS_H
#define TRIPLANE_MQTT_OPTIONS_H

#include <limits.h>

#include "clients/common/program.h"
#include "clients/sources/source.h"
#include "common/net/address.h"

#define OPTIONS_MAX_GROUPS 32
#define OPTIONS_MAX_ID 64
#define OPTIONS_MAX_PREFIX 128
/* Holds any topic that the bridge makes of those. */
#define TOPIC_SIZE 320

struct bridge_options {
	const char *server;

	struct address broker;
	const char *user, *password_file;
	/* "" for none. */
	char password[1024];
	bool tls;
	const char *ca_file, *cert_file, *key_file;
	char key_credential[PATH_MAX];

	const char *prefix;
	char id[OPTIONS_MAX_ID + 1];
	/* What the panel answers to, from the widest to its own: "all", its groups, and its id. */
	const char *targets[OPTIONS_MAX_GROUPS + 2];
	size_t target_count;
	const char *discovery_prefix;
	bool discovery, input;

	/* One for each --map. */
	struct source *maps;
	size_t map_count;
	/* May be NULL. */
	const char *sources;
	bool sources_are_optional;
};

extern const struct bridge_options options_default;

/* For struct program. */
const struct program_option *options_make_table(void);
int options_take(const struct program_option *option, void *data, const char *text,
		 struct error *error);
int options_complete(void *data, struct error *error);

void options_finish(struct bridge_options *options);

/* Reads the password, and finds the key. Returns 0, or -1. */
int options_load_secrets(struct bridge_options *options, struct error *error);

/* Writes "PREFIX/ID/leaf". Returns `out`. */
const char *options_topic(const struct bridge_options *options, char out[TOPIC_SIZE],
			  const char *leaf);

/* What follows "PREFIX/TARGET/" in a topic that is for this panel, or else NULL. */
const char *options_find_path(const struct bridge_options *options, const char *topic);

#endif
