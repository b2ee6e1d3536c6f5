/* The members that a JSON payload may have, and what each does to a command. */
#ifndef TRIPLANE_MQTT_MEMBERS_H
#define TRIPLANE_MQTT_MEMBERS_H

#include "clients/mqtt/command.h"

/* Reads all of command->json, where it may turn values into strings. Returns 0, or -1. */
int members_read(struct command *command, struct error *error);

/* Reads one value, which must outlive the command. */
int members_read_one(struct command *command, const char *name, const char *value,
		     struct error *error);

/*
 * As json_loads(), but it takes a bare NaN or unavailable, as Python and templates write them, for
 * an empty string. It may change `text`.
 */
json_t *members_load(char *text, size_t flags, struct error *error);

/* A new string for a string, a number or a boolean, or else NULL. */
json_t *members_to_string(json_t *value);

#endif
