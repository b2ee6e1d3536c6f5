/* The web server: the page, its stream of events, and the picture as a PNG. It changes nothing. */
#ifndef TRIPLANE_WEB_HTTP_H
#define TRIPLANE_WEB_HTTP_H

#include "clients/web/hosts.h"
#include "clients/web/monitor.h"

struct http;

/* Takes over the listening socket. `hosts` and `monitor` must outlive the server. */
struct http *http_create(int listen_fd, const struct hosts *hosts, struct monitor *monitor,
			 struct error *error);
void http_destroy(struct http *http);

/* When it is readable, call http_serve(). */
int http_get_fd(const struct http *http);

/* Does what can be done without waiting. Returns the milliseconds it can then sleep, or -1. */
int http_serve(struct http *http);

#endif
