/* The users and tokens that things belong to. */
#include "daemon/scene/owners.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"

#define SHARES 3

static const struct {
	const char *things, *setting, *cure;
} resources[RESOURCES] = {
	[RESOURCE_CLIENTS] = { "clients", "clients", "stop some" },
	[RESOURCE_SURFACES] = { "surfaces", "surfaces", "remove some" },
	[RESOURCE_SCREENS] = { "screens", "screens", "remove the surfaces of some" },
	[RESOURCE_READINGS] = { "readings", "readings", "drop some" },
	[RESOURCE_MEMORY] = { "bytes of pixels", "memory", "remove some surfaces" },
	[RESOURCE_OUTPUT] = { "bytes of output", "owner_output", "read them" },
	[RESOURCE_PENDING] = { "bytes of requests and open surfaces", "pending",
			       "commit or close some" },
};

void owners_init(struct owners *owners)
{
	*owners = (struct owners){ 0 };
	list_init(&owners->list);
	owners_lift_limits(owners);
}

void owners_lift_limits(struct owners *owners)
{
	for (int i = 0; i < RESOURCES; i++)
		owners->limits[i] = UINT64_MAX / SHARES;
}

static void find_role(struct owner *owner)
{
	owner->draw_only = false;
	for (size_t i = 0; i < owner->all->draw_only_count; i++)
		owner->draw_only |= !strcmp(owner->all->draw_only[i], owner->name);
	owner->root = !owner->draw_only && !strcmp(owner->name, "uid:0");
}

void owners_set_roles(struct owners *owners, const char *const *draw_only, size_t count)
{
	owners->draw_only = draw_only;
	owners->draw_only_count = count;
	list_for_each(struct owner, owner, &owners->list, link)
		find_role(owner);
}

struct owner *owners_get(struct owners *owners, const char *name, struct error *error)
{
	list_for_each(struct owner, owner, &owners->list, link)
		if (!strcmp(owner->name, name))
			return owner_hold(owner);

	struct owner *owner = calloc(1, sizeof(*owner));

	if (!owner) {
		error_out_of_memory(error, "an owner");
		return NULL;
	}
	owner->all = owners;
	snprintf(owner->name, sizeof(owner->name), "%s", name);
	find_role(owner);
	list_append(&owners->list, &owner->link);
	return owner_hold(owner);
}

struct owner *owner_hold(struct owner *owner)
{
	owner->references++;
	return owner;
}

void owner_release(struct owner *owner)
{
	if (!owner || --owner->references)
		return;
	list_remove(&owner->link);
	free(owner);
}

bool owner_has_room(const struct owner *owner, enum resource resource, uint64_t more)
{
	uint64_t limit = owner->all->limits[resource], own = owner->used[resource] + more;

	return own <= limit && own + owner->all->used[resource] + more <= SHARES * limit;
}

int owner_check_room(const struct owner *owner, enum resource resource, uint64_t more,
		     struct error *error)
{
	uint64_t limit = owner->all->limits[resource], own = owner->used[resource] + more;

	if (owner_has_room(owner, resource, more))
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_LIMIT,
			      "%s would have %" PRIu64 " %s, which is past %slimits.%s, %" PRIu64
			      "; %s, or raise it",
			      owner->name, own, resources[resource].things,
			      own <= limit ? "the share that other owners leave it of " : "",
			      resources[resource].setting, limit, resources[resource].cure);
}

void owner_use(struct owner *owner, enum resource resource, int64_t amount)
{
	owner->used[resource] += (uint64_t)amount;
	owner->all->used[resource] += (uint64_t)amount;
}

int owner_check_role(const struct owner *owner, const char *action, struct error *error)
{
	if (!owner->draw_only)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_DENIED,
			      "%s is in access.draw_only, so it cannot %s", owner->name, action);
}

int name_read(char name[NAME_SIZE], const char *data, size_t size, const char *what,
	      struct error *error)
{
	if (size > TRIPLANE_MAX_NAME)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "%s may have %d bytes, and this has %zu", what,
				      TRIPLANE_MAX_NAME, size);
	if (!printable_check(data, size))
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "%s must be UTF-8 with no control characters", what);
	if (size)
		memcpy(name, data, size);
	name[size] = '\0';
	return 0;
}

int name_read_required(char name[NAME_SIZE], const char *data, size_t size, const char *what,
		       struct error *error)
{
	if (!size)
		return error_set_code(error, TRIPLANE_ERROR_INVALID, "%s cannot be empty", what);
	return name_read(name, data, size, what, error);
}
