#include "clients/collect/service.h"

#define PROGRAM "triplane-collect"

static int on_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct service *service = data;

	return publisher_sync(&service->publisher, triplane, error);
}

static void on_saved(void *data)
{
	struct service *service = data;
	struct publisher *publisher = &service->publisher;
	struct triplane *triplane = link_get(service->link);
	struct error error;

	/* The loop still turns while the commands end. */
	if (service->has_stopped)
		return;
	if (collector_load(publisher->collector, service->path, &error) < 0) {
		log_error(publisher->log, "%s; the last good file stays in use", error.text);
		return;
	}
	if (triplane && publisher_sync(publisher, triplane, &error) < 0)
		log_warning(publisher->log, "%s", error.text);
	log_info(publisher->log, "read %s again", service->path);
}

static int update(void *data)
{
	struct service *service = data;
	struct collector *collector = service->publisher.collector;

	collector_run(collector);
	return collector_get_wait_ms(collector,
				     publisher_send(&service->publisher, link_get(service->link)));
}

int service_run(struct service *service, struct collector *collector, struct loop *loop,
		struct error *error)
{
	static const struct link_handler handler = { .connected = on_connected };
	struct publisher *publisher = &service->publisher;
	struct log *log = collector->log;

	service->watch = (struct watch){
		.path = service->path, .changed = on_saved, .data = service, .log = log
	};
	watch_start(&service->watch, &loop->uv);
	if (collector_load(collector, service->path, error) < 0)
		return -1;
	*publisher = (struct publisher){
		.collector = collector,
		.roster = roster_create(PROGRAM, service->path, service->server, log, error),
		.log = log,
	};
	if (!publisher->roster)
		return -1;
	service->link = link_create(service->server, PROGRAM, &handler, service, log, error);
	if (!service->link)
		return -1;
	log_info(log, "collecting %zu reading%s from %s", collector->count,
		 collector->count == 1 ? "" : "s", service->path);
	if (loop_run(loop, service->link, update, service, error) < 0)
		return -1;
	publisher_leave(publisher, link_get(service->link));
	service->has_stopped = true;
	return 0;
}

void service_finish(struct service *service)
{
	watch_finish(&service->watch);
	link_destroy(service->link);
	roster_destroy(service->publisher.roster);
}
