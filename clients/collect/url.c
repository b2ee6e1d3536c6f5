/* Gets a URL with libcurl, which is loaded only now, because it needs many other libraries. */
#include <curl/curl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/collect/secret.h"
#include "clients/collect/worker.h"
#include "common/shared_object.h"

#define MAX_REDIRECTS 5L
/* The task's own time-out comes first, so that the cause always has the same words. */
#define LATER_MS 500
/* A shorter secret could be a part of a number in the reply, which must not change. */
#define MIN_HIDDEN_SECRET 8

/* Its header has these as macros, which check the types. */
#undef curl_easy_getinfo
#undef curl_easy_setopt

#define CURL_FUNCTIONS(F)     \
	F(curl_global_init)   \
	F(curl_easy_init)     \
	F(curl_easy_cleanup)  \
	F(curl_easy_getinfo)  \
	F(curl_easy_perform)  \
	F(curl_easy_setopt)   \
	F(curl_easy_strerror) \
	F(curl_slist_append)  \
	F(curl_slist_free_all)

struct url {
	struct worker worker;
	char *address, *headers[SOURCE_MAX_HEADERS], *secret_file, *ca_file;
	struct {
		CURL_FUNCTIONS(SHARED_OBJECT_MEMBER)
	} lib;
	bool is_loaded;
	CURL *curl;
	char cause[CURL_ERROR_SIZE];
};

static size_t on_data(char *data, size_t size, size_t count, void *context)
{
	struct worker *worker = context;

	return worker_append(worker, data, size * count, &worker->error) < 0 ? 0 : size * count;
}

static int on_progress(void *context, curl_off_t total, curl_off_t got, curl_off_t to_send,
		       curl_off_t sent)
{
	(void)total, (void)got, (void)to_send, (void)sent;
	return ((struct worker *)context)->is_aborted;
}

static bool is_https(const struct url *url)
{
	return strncasecmp(url->address, "https:", 6) == 0;
}

#define SET(option, value) (url->lib.curl_easy_setopt(url->curl, CURLOPT_##option, value) == 0)

/* libcurl would send most headers on to any host, and a server could copy a secret into its URL. */
static bool set_redirects(struct url *url)
{
	return url->headers[0] || url->secret_file ||
	       (SET(FOLLOWLOCATION, 1L) && SET(MAXREDIRS, MAX_REDIRECTS) &&
		SET(REDIR_PROTOCOLS_STR, is_https(url) ? "https" : "http,https"));
}

static bool set_options(struct url *url, const char *address, struct curl_slist *headers)
{
	return SET(URL, address) && SET(HTTPHEADER, headers) && SET(PROTOCOLS_STR, "http,https") &&
	       SET(USERAGENT, "triplane-collect/" PACKAGE_VERSION) && SET(ACCEPT_ENCODING, "") &&
	       SET(NOSIGNAL, 1L) && SET(TIMEOUT_MS, (long)url->worker.timeout_ms + LATER_MS) &&
	       SET(ERRORBUFFER, url->cause) && SET(WRITEFUNCTION, on_data) &&
	       SET(WRITEDATA, &url->worker) && SET(XFERINFOFUNCTION, on_progress) &&
	       SET(XFERINFODATA, &url->worker) && SET(NOPROGRESS, 0L) && set_redirects(url) &&
	       (!url->ca_file || (SET(CAINFO, url->ca_file) && SET(CAPATH, NULL)));
}

static int load(struct url *url, struct error *error)
{
	if (url->is_loaded)
		return 0;
	if (shared_object_load("libcurl.so.4", "libcurl4 (on Debian 13, libcurl4t64)",
			       CURL_FUNCTIONS(SHARED_OBJECT_NAME), &url->lib, error) < 0)
		return -1;
	if (url->lib.curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
		return error_set(error, "libcurl cannot start");
	url->is_loaded = true;
	return 0;
}

static bool make_headers(struct url *url, const struct secret *secret, struct curl_slist **list)
{
	for (size_t i = 0; i < SOURCE_MAX_HEADERS && url->headers[i]; i++) {
		char *header = secret_insert(url->headers[i], secret->text);
		struct curl_slist *longer =
			header ? url->lib.curl_slist_append(*list, header) : NULL;

		free(header);
		if (!longer)
			return false;
		*list = longer;
	}
	return true;
}

static int check_status(struct url *url, struct error *error)
{
	char *target = NULL;
	long status = 0;

	url->lib.curl_easy_getinfo(url->curl, CURLINFO_RESPONSE_CODE, &status);
	url->lib.curl_easy_getinfo(url->curl, CURLINFO_REDIRECT_URL, &target);
	if (status >= 200 && status < 300)
		return 0;
	/* The address is not quoted, since it may have the secret in any encoding. */
	if (target)
		return error_set(
			error,
			"the server redirects to another address (status %ld), and headers and "
			"secrets are not sent on; give that address as the url",
			status);
	return error_set(error, "the server answered with status %ld%s", status,
			 status == 401 || status == 403 ? "; check the secret and its header" : "");
}

static int perform(struct url *url, struct error *error)
{
	CURLcode code;

	url->cause[0] = '\0';
	code = url->lib.curl_easy_perform(url->curl);
	if (code == CURLE_OK)
		return check_status(url, error);
	if (code == CURLE_WRITE_ERROR && error->text[0])
		return error_context(error, "cannot read the reply");
	url->worker.is_unreachable =
		code == CURLE_COULDNT_RESOLVE_HOST || code == CURLE_COULDNT_CONNECT;
	return error_set(error, "%s%s",
			 url->cause[0] ? url->cause : url->lib.curl_easy_strerror(code),
			 code == CURLE_PEER_FAILED_VERIFICATION && !url->ca_file
				 ? "; for a certificate that you made yourself, add ca_file"
				 : "");
}

static int request(struct url *url, const struct secret *secret, struct error *error)
{
	char *address = secret_insert(url->address, secret->escaped);
	struct curl_slist *headers = NULL;
	int result;

	if (!url->curl)
		url->curl = url->lib.curl_easy_init();
	if (!address || !url->curl || !make_headers(url, secret, &headers))
		result = error_set(error, "out of memory");
	else if (!set_options(url, address, headers))
		result = error_set(error, "libcurl refuses an option; it must be 7.85 or newer");
	else
		result = perform(url, error);
	/* It is kept only where that saves much: reading the certificates takes a Pi Zero long. */
	if (!is_https(url)) {
		url->lib.curl_easy_cleanup(url->curl);
		url->curl = NULL;
	}
	url->lib.curl_slist_free_all(headers);
	free(address);
	return result;
}

/* The secret is read each time, so a new one needs no restart. */
static int get_url(struct worker *worker, struct error *error)
{
	struct url *url = (struct url *)worker;
	struct secret secret = { 0 };
	int result;

	error->text[0] = '\0';
	if (load(url, error) < 0 ||
	    (url->secret_file && secret_read(&secret, url->secret_file, error) < 0))
		return -1;
	result = request(url, &secret, error);
	secret_hide(&secret, error->text, strlen(error->text));
	/* A reply may repeat the request, and the error of a pick may quote the reply. */
	if (strlen(secret.text) >= MIN_HIDDEN_SECRET)
		secret_hide(&secret, worker->bytes.data, worker->bytes.size);
	return result;
}

static void free_url(struct worker *worker)
{
	struct url *url = (struct url *)worker;

	if (url->curl)
		url->lib.curl_easy_cleanup(url->curl);
	for (size_t i = 0; i < SOURCE_MAX_HEADERS; i++)
		free(url->headers[i]);
	free(url->address);
	free(url->secret_file);
	free(url->ca_file);
	free(url);
}

static bool copy(char **out, const char *text)
{
	return !text || (*out = strdup(text));
}

static struct fetch *url_create(const struct fetch *fetch, struct error *error)
{
	const struct source *source = fetch->source;
	struct url *url = calloc(1, sizeof(*url));
	bool has_room = url && copy(&url->address, source->text) &&
			copy(&url->secret_file, source->secret_file) &&
			copy(&url->ca_file, source->ca_file);

	for (size_t i = 0; has_room && i < SOURCE_MAX_HEADERS; i++)
		has_room = copy(&url->headers[i], source->headers[i]);
	if (!has_room) {
		if (url)
			free_url(&url->worker);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	url->worker = (struct worker){ .fetch = *fetch, .work = get_url, .destroy = free_url };
	return &url->worker.fetch;
}

const struct fetch_type fetch_url = {
	url_create,	worker_start,	   worker_abort,
	worker_destroy, .every_ms = 60000, .timeout_ms = 10000,
};
