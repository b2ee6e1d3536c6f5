/* The users and tokens that things belong to: the role of each, and its share of the limits. */
#ifndef TRIPLANE_SCENE_OWNERS_H
#define TRIPLANE_SCENE_OWNERS_H

#include <stdint.h>

#include "common/error.h"
#include "common/list.h"
#include "protocol/triplane-protocol.h"

#define NAME_SIZE (TRIPLANE_MAX_NAME + 1)

enum resource {
	RESOURCE_CLIENTS,
	RESOURCE_SURFACES,
	RESOURCE_SCREENS,
	RESOURCE_READINGS,
	/* In bytes: pixels, queued output, and the rest of what its connections hold. */
	RESOURCE_MEMORY,
	RESOURCE_OUTPUT,
	RESOURCE_PENDING,
	RESOURCES,
};

struct owners {
	struct list list;
	/* The most for one owner, and what all of them use together. */
	uint64_t limits[RESOURCES], used[RESOURCES];
	/* The names of the owners in access.draw_only. */
	const char *const *draw_only;
	size_t draw_only_count;
};

struct owner {
	struct list link;
	struct owners *all;
	int references;
	/* "uid:1000", "token:kitchen", or "tcp" on loopback with no tokens. */
	char name[NAME_SIZE];
	bool root, draw_only;
	uint64_t used[RESOURCES];
	/* The time that its requests have taken in this pass of the event loop. */
	uint64_t busy_ns;
	/* Its notices wait as if their ids were at least this. And when its turn began, or 0. */
	uint64_t notice_place, notice_turn_ms;
	/* The one that was shown has gone since the last scene_settle(). */
	bool notice_ended;
};

/* With no limits. */
void owners_init(struct owners *owners);
void owners_lift_limits(struct owners *owners);

/* The names must last until the next call. */
void owners_set_roles(struct owners *owners, const char *const *draw_only, size_t count);

/* Finds or adds the owner, with a reference for the caller. NULL when out of memory. */
struct owner *owners_get(struct owners *owners, const char *name, struct error *error);

/* Adds a reference, and returns the owner. */
struct owner *owner_hold(struct owner *owner);
/* Takes NULL. */
void owner_release(struct owner *owner);

/*
 * All owners share three times the limit, and none may hold more than it leaves free. So two can
 * each reach the limit, a third then gets half of it, a fourth a quarter, and so on.
 */
bool owner_has_room(const struct owner *owner, enum resource resource, uint64_t more);
int owner_check_room(const struct owner *owner, enum resource resource, uint64_t more,
		     struct error *error);

/* Counts what it has taken, or with a negative amount what it has given back. */
void owner_use(struct owner *owner, enum resource resource, int64_t amount);

/* Fails for an owner in access.draw_only. `action` is such as "pin a screen". */
int owner_check_role(const struct owner *owner, const char *action, struct error *error);

/* Checks a name from outside and copies it. `what` is such as "a screen's name". */
int name_read(char name[NAME_SIZE], const char *data, size_t size, const char *what,
	      struct error *error);
/* The same, and it cannot be empty. */
int name_read_required(char name[NAME_SIZE], const char *data, size_t size, const char *what,
		       struct error *error);

static inline int error_out_of_memory(struct error *error, const char *what)
{
	return error_set_code(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory for %s", what);
}

#endif
