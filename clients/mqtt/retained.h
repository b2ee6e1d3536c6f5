/*
 * Finds the retained messages that were cleared while the bridge was not listening. A broker does
 * not tell of those, so the bridge keeps a list of the ones that it has shown, as a retained
 * message of its own, and compares that with each replay.
 */
#ifndef TRIPLANE_MQTT_RETAINED_H
#define TRIPLANE_MQTT_RETAINED_H

#include <jansson.h>

#include "clients/actions/message.h"
#include "clients/mqtt/broker.h"

/* The list's topic, after PREFIX/ID/. */
#define RETAINED_LEAF "retained"

/* Set the first two members, and zero the rest. */
struct retained {
	const struct bridge_options *options;
	struct broker *broker;
	/*
	 * From each topic to the path, such as "text/clock", at which an empty message undoes it:
	 * as they are now, and as the broker's list has them.
	 */
	json_t *current, *listed;
	/* The message that ends the replay under way, or "" once it has come. */
	char marker[32];
	unsigned int replay_count;
	bool changed;
};

void retained_finish(struct retained *retained);

/* Call it just after subscribing. */
void retained_start_replay(struct retained *retained);

/* Takes a message if it is on the list's topic, and says whether it was. */
bool retained_take(struct retained *retained, const struct message *message);

/* Call it for each action that is carried out. */
void retained_note(struct retained *retained, const char *topic, const struct action *action,
		   bool is_retained);

/*
 * Unless a replay is under way, calls `undo` with the path of each message that has gone, and
 * publishes the new list. If `undo` returns false, a later call goes on from there.
 */
void retained_update(struct retained *retained, bool (*undo)(void *data, const char *path),
		     void *data);

#endif
