/* What a command line, a message or a source asks for. No I/O. */
#ifndef TRIPLANE_ACTIONS_ACTION_H
#define TRIPLANE_ACTIONS_ACTION_H

#include "clients/actions/options.h"
#include "clients/image/image.h"

enum action_kind {
	ACTION_TEXT,
	ACTION_BAR,
	ACTION_GRAPH,
	ACTION_NOTIFY,
	ACTION_IMAGE,
	ACTION_PUT,
	/* The paths of those may end with a name. */
	ACTION_LAST_NAMED = ACTION_PUT,
	ACTION_REMOVE,
	ACTION_SCREEN,
	ACTION_BACKLIGHT,
	ACTION_POWER,
	ACTION_CONTRAST,
	ACTION_KIND_COUNT,
};

struct action_type {
	const char *name;
	/* The member that a plain payload stands for. */
	const char *subject;
	const uint8_t *options;
};

extern const struct action_type action_types[ACTION_KIND_COUNT];

/* The strings belong to the caller. */
struct action {
	enum action_kind kind;
	struct options options;
	/* The text or the value. For PUT, "" is no value, and NULL changes only the options. */
	const char *subject;
	/* BACKLIGHT, POWER and CONTRAST: what the subject means. */
	int setting;
	/* IMAGE: for the caller to set, once it has read the file. */
	const struct image *picture;

	/* It undoes what others of its kind and name have done, where that is possible. */
	bool empty;
	/* It may have come before. If so, its value keeps its age, and no graph takes it again. */
	bool replayed;
	/* PUT: the options that are not given are unset. */
	bool whole;
	/* BAR, GRAPH and PUT: how old the value is already. */
	uint64_t age_ms;

	/* Only action_parse() sets these: what the strings point into, and an IMAGE's file. */
	struct json_t *members;
	struct buffer file;
};

/* The kind that a path such as "put/Disk" starts with, or -1. */
int action_find_kind(const char *path);

/* For options that are written with no dashes. `name` may be NULL, and is not checked. */
void action_init(struct action *action, enum action_kind kind, const char *name);

bool action_takes(enum action_kind kind, const char *member);

/* As options_set_member(), but the error for an unknown member lists the known ones. */
int action_set(struct action *action, const char *member, const char *text, struct error *error);

/* Checks it, for the kinds that take only some words or numbers. */
int action_set_subject(struct action *action, const char *text, struct error *error);

/* After the last action_set(). */
static inline int action_check(const struct action *action, struct error *error)
{
	return options_check(&action->options, error);
}

/* It tells of a moment, not of how the panel should be, so it is not to be done again. */
bool action_is_momentary(const struct action *action);

#endif
