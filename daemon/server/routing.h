/* Who gets a key or a touch. */
#ifndef TRIPLANE_SERVER_ROUTING_H
#define TRIPLANE_SERVER_ROUTING_H

#include "daemon/server/server.h"

struct key {
	enum triplane_action action;
	/* Linux's code and its name. */
	uint16_t code;
	const char *name;
};

struct touch {
	enum triplane_action action;
	/* On the picture, and in 65536ths of the device's range. */
	int x, y;
	int32_t raw_x, raw_y;
};

/* How a touch screen lies on the picture. */
struct glass {
	/* The one that a client has set, or else the config's. */
	struct calibration calibration;
	/* Clockwise, in degrees, and the size of the picture before it is turned. */
	int rotation, width, height;
};

struct glass route_get_glass(const struct server *server);

/*
 * Whoever gets a press gets the rest of it. Each wakes the panel, and a press that finds it blank
 * does no more than that: only those who watch all input see such a key, and nobody such a touch,
 * which was aimed at nothing.
 */
void route_key(struct server *server, const struct key *key);
void route_touch(struct server *server, const struct touch *touch);

#endif
