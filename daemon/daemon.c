/* The running daemon: its parts started in order, reloaded, and stopped. */
#include "daemon/daemon.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/input/input.h"
#include "daemon/listen/listener.h"
#include "daemon/state/file.h"
#include "daemon/supervisor.h"

static const int caught_signals[] = { SIGTERM, SIGINT, SIGHUP };

struct daemon {
	const struct options *options;
	/* The config that it started with, and the one last reloaded, if any. */
	const struct config *started;
	struct config *reloaded;
	struct log *log;

	uv_loop_t loop;
	uv_signal_t signals[ARRAY_SIZE(caught_signals)];
	size_t signal_count;
	bool stopping;

	struct sockets sockets;
	struct state_file state_file;
	struct server server;
	struct listeners listeners;
	struct input input;
	struct supervisor supervisor;
};

/* What a config names outside itself. */
struct resources {
	struct fonts *fonts;
	struct tokens *tokens;
	/* NULL without listen.tls. */
	SSL_CTX *certificate;
};

static void resources_finish(struct resources *resources)
{
	fonts_destroy(resources->fonts);
	tokens_destroy(resources->tokens);
	tls_context_release(resources->certificate);
}

static int load_certificate(struct resources *resources, const struct listen_config *config,
			    struct error *error)
{
	if (!config->cert_file || !config->key_file)
		return error_set(
			error, "TLS needs listen.cert_file and listen.key_file, and %s is not set",
			config->cert_file ? "listen.key_file" : "listen.cert_file");
	resources->certificate = tls_context_for_server(config->cert_file, config->key_file, error);
	return resources->certificate ? 0 : -1;
}

static int resources_load(struct resources *resources, const struct config *config,
			  struct error *error)
{
	*resources = (struct resources){ .tokens = tokens_load(config->listen.token_file, error) };
	if (resources->tokens &&
	    sockets_check(&config->listen, !tokens_empty(resources->tokens), error) == 0 &&
	    (!config->listen.tls.count || load_certificate(resources, &config->listen, error) == 0))
		resources->fonts = fonts_create(&config->fonts, error);
	if (resources->fonts)
		return 0;
	resources_finish(resources);
	return -1;
}

int daemon_check(const struct config *config, struct log *log, struct error *error)
{
	struct resources resources;
	struct access access;

	if (resources_load(&resources, config, error) < 0)
		return -1;

	int unknown = access_init(&access, &config->draw_only, resources.tokens, log);
	/* The service's check before a reload empties listen.tls, and must still see a bad file. */
	int result = !resources.certificate && config->listen.cert_file
			     ? load_certificate(&resources, &config->listen, error)
			     : 0;

	resources_finish(&resources);
	if (result == 0)
		log_info(log, "%s: %s", config->path ? config->path : "the default config",
			 unknown ? "it can be used, but read the warnings above" : "no mistakes");
	return result;
}

/* Wrong dates are only a warning, since a Pi may start before its clock is set. */
static void use_certificate(struct daemon *daemon, SSL_CTX *certificate)
{
	struct error error;

	if (certificate && tls_context_check_dates(certificate, &error) < 0)
		log_warning(daemon->log, "%s", error.text);
	listeners_set_certificate(&daemon->listeners, certificate);
}

static int apply_reload(struct daemon *daemon, struct error *error)
{
	struct config *config = config_load(daemon->options, error);
	struct resources resources;

	if (!config || resources_load(&resources, config, error) < 0) {
		config_destroy(config);
		return -1;
	}
	log_set_level(daemon->log, config->log_level);
	config_log_warnings(config, daemon->log);
	server_configure(&daemon->server, config, resources.fonts, resources.tokens);
	use_certificate(daemon, resources.certificate);
	input_configure(&daemon->input);
	config_destroy(daemon->reloaded);
	daemon->reloaded = config;
	return 0;
}

static void reload(struct daemon *daemon)
{
	char keys[512], status[sizeof(keys) + 64] = "";
	struct error error;

	supervisor_reloading();
	if (apply_reload(daemon, &error) < 0) {
		snprintf(status, sizeof(status), "not reloaded, the old config stays: %s",
			 error.text);
		log_error(daemon->log, "%s", status);
	} else if (config_needs_restart(daemon->started, daemon->reloaded, keys, sizeof(keys))) {
		snprintf(status, sizeof(status), "reloaded; a restart is needed for %s", keys);
		log_warning(daemon->log, "%s", status);
	} else {
		log_info(daemon->log, "reloaded");
	}
	supervisor_ready(status);
}

static void on_signal(uv_signal_t *signal, int number)
{
	struct daemon *daemon = signal->data;

	if (number != SIGHUP) {
		daemon->stopping = true;
		uv_stop(&daemon->loop);
	} else if (!daemon->stopping) {
		reload(daemon);
	}
}

static int catch_signals(struct daemon *daemon, struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(caught_signals); i++) {
		int status = uv_signal_init(&daemon->loop, &daemon->signals[i]);

		if (status < 0)
			return error_set(error, "cannot catch signals: %s", uv_strerror(status));
		daemon->signal_count++;
		daemon->signals[i].data = daemon;
		uv_signal_start(&daemon->signals[i], on_signal, caught_signals[i]);
	}
	return 0;
}

/* The socket and the state folder, which show whether another daemon is here already. */
static int claim_place(struct daemon *daemon, bool have_tokens, struct error *error)
{
	const struct config *config = daemon->started;
	char beside_socket[SOCKET_PATH_SIZE + 8];

	if (sockets_open(&daemon->sockets, &config->listen, have_tokens, daemon->log, error) < 0)
		return -1;
	snprintf(beside_socket, sizeof(beside_socket), "%s.state", daemon->sockets.path);
	return state_file_init(&daemon->state_file,
			       config->state_dir ? config->state_dir : beside_socket, daemon->log,
			       error);
}

static void on_kept_changed(void *state_file)
{
	state_file_note_change(state_file);
}

static int start(struct daemon *daemon, struct error *error)
{
	struct server *server = &daemon->server;
	struct resources resources;

	if (catch_signals(daemon, error) < 0 ||
	    resources_load(&resources, daemon->started, error) < 0)
		return -1;
	if (claim_place(daemon, !tokens_empty(resources.tokens), error) < 0) {
		resources_finish(&resources);
		return -1;
	}
	use_certificate(daemon, resources.certificate);
	if (server_init(server, &daemon->loop, daemon->started, resources.fonts, resources.tokens,
			daemon->log, error) < 0)
		return -1;
	panel_set_state_folder(server->display.panel, daemon->state_file.folder);
	state_file_start(&daemon->state_file, &daemon->loop, &server->scene, server->fonts);
	server->kept_changed = on_kept_changed;
	server->kept_data = &daemon->state_file;
	if (listeners_start(&daemon->listeners, &daemon->loop, server, &daemon->sockets, error) < 0)
		return -1;
	input_start(&daemon->input, &daemon->loop, server);

	const struct panel_info *panel = panel_get_info(server->display.panel);

	log_info(daemon->log, "serving %s (%dx%d) on the %s bus", panel->model, panel->width,
		 panel->height, panel->bus);
	supervisor_start(&daemon->supervisor, &daemon->loop, server->display.panel, daemon->log);
	return 0;
}

static void release_signals(struct daemon *daemon)
{
	while (daemon->signal_count)
		uv_close((uv_handle_t *)&daemon->signals[--daemon->signal_count], NULL);
}

/*
 * The state is saved before the panel is waited for. A second signal then kills as usual, unless
 * that could leave the panel in the middle of a refresh.
 */
static void stop(struct daemon *daemon)
{
	struct panel *panel = daemon->server.display.panel;

	daemon->stopping = true;
	supervisor_stop(&daemon->supervisor);
	input_stop(&daemon->input);
	listeners_stop(&daemon->listeners);
	if (panel)
		display_show_last(&daemon->server.display, daemon->server.fonts);
	state_file_stop(&daemon->state_file);
	if (!panel || !panel_get_info(panel)->longest_ms)
		release_signals(daemon);
	server_stop(&daemon->server);
	release_signals(daemon);
	uv_run(&daemon->loop, UV_RUN_DEFAULT);

	server_finish(&daemon->server);
	state_file_finish(&daemon->state_file);
	sockets_close(&daemon->sockets);
	config_destroy(daemon->reloaded);
}

int daemon_run(const struct config *config, const struct options *options, struct log *log,
	       struct error *error)
{
	struct daemon *daemon = calloc(1, sizeof(*daemon));
	int result = daemon ? uv_loop_init(&daemon->loop) : UV_ENOMEM;

	if (result < 0) {
		free(daemon);
		return error_set(error, "cannot set up the event loop: %s", uv_strerror(result));
	}
	daemon->options = options;
	daemon->started = config;
	daemon->log = log;

	result = start(daemon, error);
	if (result == 0)
		uv_run(&daemon->loop, UV_RUN_DEFAULT);
	stop(daemon);
	uv_loop_close(&daemon->loop);
	free(daemon);
	return result;
}
