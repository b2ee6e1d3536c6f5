#include "common/net/tls.h"

#include <errno.h>
#include <limits.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <poll.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/shared_object.h"

/* In one call, so that an endless run of records without data cannot hold the caller. */
#define SOCKET_READS_MAX 32

/* clang-format off */
#define OPENSSL_FUNCTIONS(F)                                                                      \
	F(BIO_clear_flags) F(BIO_get_data) F(BIO_meth_new) F(BIO_meth_set_ctrl)                   \
	F(BIO_meth_set_read) F(BIO_meth_set_write) F(BIO_new) F(BIO_set_data) F(BIO_set_flags)    \
	F(ERR_clear_error) F(ERR_peek_error) F(ERR_reason_error_string)                           \
	F(SSL_CTX_check_private_key) F(SSL_CTX_ctrl) F(SSL_CTX_free) F(SSL_CTX_get0_certificate)  \
	F(SSL_CTX_get0_param) F(SSL_CTX_load_verify_file) F(SSL_CTX_new)                          \
	F(SSL_CTX_set_default_passwd_cb) F(SSL_CTX_set_default_passwd_cb_userdata)                \
	F(SSL_CTX_set_default_verify_paths) F(SSL_CTX_set_num_tickets) F(SSL_CTX_set_options)     \
	F(SSL_CTX_set_verify) F(SSL_CTX_use_PrivateKey_file)                                      \
	F(SSL_CTX_use_certificate_chain_file) F(SSL_ctrl) F(SSL_do_handshake) F(SSL_free)         \
	F(SSL_get0_param) F(SSL_get_error) F(SSL_get_verify_result) F(SSL_is_server) F(SSL_new)   \
	F(SSL_read) F(SSL_set_accept_state) F(SSL_set_bio) F(SSL_set_connect_state)               \
	F(SSL_shutdown) F(SSL_write) F(TLS_method) F(OPENSSL_init_ssl)                            \
	F(X509_VERIFY_PARAM_set1_host) F(X509_VERIFY_PARAM_set1_ip_asc)                           \
	F(X509_VERIFY_PARAM_set_flags) F(X509_VERIFY_PARAM_set_hostflags)                         \
	F(X509_cmp_current_time) F(X509_get0_notAfter) F(X509_get0_notBefore)                     \
	F(X509_verify_cert_error_string)
/* clang-format on */

struct tls {
	SSL *ssl;
	int fd;
	int reads_left;
	bool peer_closed;
	/* The errno with which each direction failed, or 0. */
	int receive_error, send_error;
};

/* Set once by load(). They are static because OpenSSL gives its callbacks nothing but a BIO. */
static struct {
	OPENSSL_FUNCTIONS(SHARED_OBJECT_MEMBER)
} openssl;
static BIO_METHOD *socket_method;

/* OpenSSL's own socket code would raise SIGPIPE, and would block on a blocking socket. */

static int socket_read(BIO *bio, char *data, int size)
{
	struct tls *tls = openssl.BIO_get_data(bio);
	bool allowed = tls->reads_left-- > 0;
	ssize_t got = allowed ? recv(tls->fd, data, (size_t)size, MSG_DONTWAIT) : -1;

	openssl.BIO_clear_flags(bio, BIO_FLAGS_RWS | BIO_FLAGS_SHOULD_RETRY);
	tls->peer_closed = got == 0;
	if (got < 0 && (!allowed || errno == EAGAIN || errno == EINTR))
		openssl.BIO_set_flags(bio, BIO_FLAGS_READ | BIO_FLAGS_SHOULD_RETRY);
	else if (got < 0)
		tls->receive_error = errno;
	return (int)got;
}

/* A failure is hidden from OpenSSL, so that what the peer sent before can still be read. */
static int socket_write(BIO *bio, const char *data, int size)
{
	struct tls *tls = openssl.BIO_get_data(bio);
	ssize_t sent = send(tls->fd, data, (size_t)size, MSG_DONTWAIT | MSG_NOSIGNAL);

	openssl.BIO_clear_flags(bio, BIO_FLAGS_RWS | BIO_FLAGS_SHOULD_RETRY);
	if (sent < 0 && errno != EAGAIN && errno != EINTR) {
		tls->send_error = errno;
		return size;
	}
	if (sent < 0)
		openssl.BIO_set_flags(bio, BIO_FLAGS_WRITE | BIO_FLAGS_SHOULD_RETRY);
	return (int)sent;
}

static long socket_control(BIO *bio, int command, long number, void *pointer)
{
	const struct tls *tls = openssl.BIO_get_data(bio);

	(void)number;
	(void)pointer;
	return command == BIO_CTRL_FLUSH || (command == BIO_CTRL_EOF && tls->peer_closed);
}

static int load(struct error *error)
{
	if (shared_object_load("libssl.so.3", "libssl3", OPENSSL_FUNCTIONS(SHARED_OBJECT_NAME),
			       &openssl, error) < 0)
		return error_context(error, "TLS needs OpenSSL");
	/* The program's own exit handlers and threads may still use a connection at exit. */
	openssl.OPENSSL_init_ssl(OPENSSL_INIT_NO_ATEXIT, NULL);
	socket_method = openssl.BIO_meth_new(BIO_TYPE_SOURCE_SINK, "triplane");
	if (!socket_method)
		return error_set(error, "out of memory");
	openssl.BIO_meth_set_read(socket_method, socket_read);
	openssl.BIO_meth_set_write(socket_method, socket_write);
	openssl.BIO_meth_set_ctrl(socket_method, socket_control);
	return 0;
}

static int load_once(struct error *error)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

	pthread_mutex_lock(&lock);

	int result = socket_method ? 0 : load(error);

	pthread_mutex_unlock(&lock);
	return result;
}

/* Of the first failure. The queue is left empty, as the program may use OpenSSL too. */
static const char *take_reason(void)
{
	const char *reason = openssl.ERR_reason_error_string(openssl.ERR_peek_error());

	openssl.ERR_clear_error();
	return reason ? reason : "OpenSSL gives no reason";
}

static SSL_CTX *context_create(struct error *error)
{
	if (load_once(error) < 0)
		return NULL;
	openssl.ERR_clear_error();

	SSL_CTX *context = openssl.SSL_CTX_new(openssl.TLS_method());

	if (!context) {
		error_format(error, 0, "cannot start OpenSSL: %s", take_reason());
		return NULL;
	}
	/* The system's settings may ask for more. */
	if (openssl.SSL_CTX_ctrl(context, SSL_CTRL_GET_MIN_PROTO_VERSION, 0, NULL) < TLS1_2_VERSION)
		openssl.SSL_CTX_ctrl(context, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_2_VERSION, NULL);
	openssl.SSL_CTX_ctrl(context, SSL_CTRL_MODE,
			     SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER |
				     SSL_MODE_RELEASE_BUFFERS,
			     NULL);
	/* A stream that is cut short does no harm: messages have sizes, and only commits apply. */
	openssl.SSL_CTX_set_options(context, SSL_OP_IGNORE_UNEXPECTED_EOF |
						     SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET);
	/* No session is resumed, so each connection checks the certificate that is in use now. */
	openssl.SSL_CTX_ctrl(context, SSL_CTRL_SET_SESS_CACHE_MODE, SSL_SESS_CACHE_OFF, NULL);
	openssl.SSL_CTX_set_num_tickets(context, 0);
	return context;
}

void tls_context_release(SSL_CTX *context)
{
	if (context)
		openssl.SSL_CTX_free(context);
}

/* Why OpenSSL did not take the `item` in a file. */
static int refuse_file(const char *item, const char *path, struct error *error)
{
	bool too_weak = ERR_GET_LIB(openssl.ERR_peek_error()) == ERR_LIB_SSL;
	const char *reason = take_reason();
	struct stat file;

	if (stat(path, &file) < 0 || eaccess(path, R_OK) < 0)
		return error_set(error, "cannot read the %s %s: %s", item, path, strerror(errno));
	if (S_ISDIR(file.st_mode))
		return error_set(error, "the %s must be a file, and %s is a folder", item, path);
	if (too_weak)
		return error_set(error, "cannot use the %s %s: %s", item, path, reason);
	return error_set(error,
			 "%s holds no %s in PEM form: ASCII text, not UTF-16 or DER, with a line "
			 "that starts with \"-----BEGIN\"",
			 path, item);
}

/* In place of OpenSSL's prompt on the terminal. */
static int refuse_passphrase(char *passphrase, int size, int writing, void *wanted)
{
	(void)size;
	(void)writing;
	*passphrase = '\0';
	*(bool *)wanted = true;
	return -1;
}

static int use_identity(SSL_CTX *context, const char *cert_file, const char *key_file,
			struct error *error)
{
	bool encrypted = false;

	/* The key comes first: OpenSSL then leaves a mismatch for the last check to find. */
	openssl.SSL_CTX_set_default_passwd_cb(context, refuse_passphrase);
	openssl.SSL_CTX_set_default_passwd_cb_userdata(context, &encrypted);
	if (!openssl.SSL_CTX_use_PrivateKey_file(context, key_file, SSL_FILETYPE_PEM))
		return !encrypted ? refuse_file("private key", key_file, error)
				  : error_set(error,
					      "the private key %s has a passphrase; make a copy "
					      "without one with \"openssl pkey\"",
					      key_file);
	if (!openssl.SSL_CTX_use_certificate_chain_file(context, cert_file))
		return refuse_file("certificate", cert_file, error);
	openssl.SSL_CTX_set_default_passwd_cb_userdata(context, NULL);
	if (!openssl.SSL_CTX_check_private_key(context))
		return error_set(error, "the private key %s is not for the first certificate in %s",
				 key_file, cert_file);
	return 0;
}

static int use_authorities(SSL_CTX *context, const char *ca_file, struct error *error)
{
	X509_VERIFY_PARAM *checks = openssl.SSL_CTX_get0_param(context);

	openssl.SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
	openssl.X509_VERIFY_PARAM_set_hostflags(checks, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
	if (!ca_file)
		return openssl.SSL_CTX_set_default_verify_paths(context)
			       ? 0
			       : error_set(error, "cannot load the system's authorities: %s",
					   take_reason());
	/* The file may hold the daemon's own certificate, whoever signed that. */
	openssl.X509_VERIFY_PARAM_set_flags(checks, X509_V_FLAG_PARTIAL_CHAIN);
	return openssl.SSL_CTX_load_verify_file(context, ca_file)
		       ? 0
		       : refuse_file("certificate", ca_file, error);
}

static SSL_CTX *context_unless(int result, SSL_CTX *context)
{
	openssl.ERR_clear_error();
	if (result == 0)
		return context;
	tls_context_release(context);
	return NULL;
}

SSL_CTX *tls_context_for_server(const char *cert_file, const char *key_file, struct error *error)
{
	SSL_CTX *context = context_create(error);

	return context ? context_unless(use_identity(context, cert_file, key_file, error), context)
		       : NULL;
}

SSL_CTX *tls_context_for_client(const char *ca_file, struct error *error)
{
	SSL_CTX *context = context_create(error);

	return context ? context_unless(use_authorities(context, ca_file, error), context) : NULL;
}

static int refuse_certificate(long verdict, struct error *error)
{
	switch (verdict) {
	case X509_V_ERR_HOSTNAME_MISMATCH:
	case X509_V_ERR_IP_ADDRESS_MISMATCH:
		return error_set(error, "the daemon's certificate is for another name or address; "
					"use one that it lists, or make a new certificate");
	case X509_V_ERR_CERT_HAS_EXPIRED:
		return error_set(error, "the daemon's certificate has expired; replace it and "
					"reload the daemon, or correct this machine's clock");
	case X509_V_ERR_CERT_NOT_YET_VALID:
		return error_set(error,
				 "the daemon's certificate is not valid yet; check the clock "
				 "here, and on the machine that made it");
	default:
		return error_set(
			error,
			"the daemon's certificate is not trusted (%s); set TRIPLANE_CA_FILE "
			"to a copy of it, or of its authority's certificate",
			openssl.X509_verify_cert_error_string(verdict));
	}
}

int tls_context_check_dates(const SSL_CTX *context, struct error *error)
{
	const X509 *certificate = openssl.SSL_CTX_get0_certificate(context);

	if (openssl.X509_cmp_current_time(openssl.X509_get0_notAfter(certificate)) < 0)
		return refuse_certificate(X509_V_ERR_CERT_HAS_EXPIRED, error);
	if (openssl.X509_cmp_current_time(openssl.X509_get0_notBefore(certificate)) > 0)
		return refuse_certificate(X509_V_ERR_CERT_NOT_YET_VALID, error);
	return 0;
}

/* Only a name is announced to the server, never an address. */
static bool expect_host(SSL *ssl, const char *host)
{
	X509_VERIFY_PARAM *checks = openssl.SSL_get0_param(ssl);

	return openssl.X509_VERIFY_PARAM_set1_ip_asc(checks, host) ||
	       (openssl.X509_VERIFY_PARAM_set1_host(checks, host, 0) &&
		openssl.SSL_ctrl(ssl, SSL_CTRL_SET_TLSEXT_HOSTNAME, TLSEXT_NAMETYPE_host_name,
				 (void *)host));
}

struct tls *tls_create(SSL_CTX *context, int fd, const char *host)
{
	struct tls *tls = calloc(1, sizeof(*tls));

	if (!tls)
		return NULL;
	tls->fd = fd;
	tls->ssl = openssl.SSL_new(context);

	BIO *bio = tls->ssl && (!host || expect_host(tls->ssl, host))
			   ? openssl.BIO_new(socket_method)
			   : NULL;

	if (!bio) {
		tls_destroy(tls);
		return NULL;
	}
	openssl.BIO_set_data(bio, tls);
	openssl.SSL_set_bio(tls->ssl, bio, bio);
	(host ? openssl.SSL_set_connect_state : openssl.SSL_set_accept_state)(tls->ssl);
	return tls;
}

void tls_destroy(struct tls *tls)
{
	if (!tls)
		return;
	openssl.SSL_free(tls->ssl);
	openssl.ERR_clear_error();
	free(tls);
}

/* SSL_get_error() is right only if the queue of errors was empty before the call. */
static SSL *begin_call(struct tls *tls)
{
	openssl.ERR_clear_error();
	tls->reads_left = SOCKET_READS_MAX;
	return tls->ssl;
}

static int explain_handshake(const struct tls *tls, struct error *error)
{
	long verdict = openssl.SSL_get_verify_result(tls->ssl);
	int code = ERR_GET_REASON(openssl.ERR_peek_error());
	const char *reason = take_reason();

	if (verdict != X509_V_OK)
		return refuse_certificate(verdict, error);
	if (code == SSL_R_WRONG_VERSION_NUMBER && !openssl.SSL_is_server(tls->ssl))
		return error_set(error, "that port does not use TLS; use a port of the daemon's "
					"setting listen.tls");
	if (code == SSL_R_UNSUPPORTED_PROTOCOL || code == SSL_R_TLSV1_ALERT_PROTOCOL_VERSION)
		reason = "the two sides have no version in common; use TLS 1.2 or later";
	else if (tls->receive_error)
		reason = strerror(tls->receive_error);
	else if (tls->peer_closed)
		reason = "the other side closed the connection";
	return error_set(error, "the TLS handshake failed: %s", reason);
}

int tls_handshake(struct tls *tls, struct error *error)
{
	switch (openssl.SSL_get_error(tls->ssl, openssl.SSL_do_handshake(begin_call(tls)))) {
	case SSL_ERROR_NONE:
		return 0;
	case SSL_ERROR_WANT_READ:
		return POLLIN;
	case SSL_ERROR_WANT_WRITE:
		return POLLOUT;
	default:
		return explain_handshake(tls, error);
	}
}

static ssize_t fail_with_errno(int cause)
{
	openssl.ERR_clear_error();
	errno = cause;
	return -1;
}

ssize_t tls_receive(struct tls *tls, int fd, void *data, size_t size)
{
	if (!tls)
		return recv(fd, data, size, MSG_DONTWAIT);

	int got = openssl.SSL_read(begin_call(tls), data, (int)MIN(size, INT_MAX));

	switch (openssl.SSL_get_error(tls->ssl, got)) {
	case SSL_ERROR_NONE:
		return got;
	case SSL_ERROR_ZERO_RETURN:
		return 0;
	case SSL_ERROR_WANT_READ:
		return fail_with_errno(EAGAIN);
	default:
		tls->receive_error = tls->receive_error ? tls->receive_error : EPROTO;
		return fail_with_errno(tls->receive_error);
	}
}

ssize_t tls_send(struct tls *tls, int fd, const void *data, size_t size)
{
	if (!tls)
		return send(fd, data, size, MSG_DONTWAIT | MSG_NOSIGNAL);

	int sent = openssl.SSL_write(begin_call(tls), data, (int)MIN(size, INT_MAX));

	if (tls->send_error)
		return fail_with_errno(tls->send_error);
	switch (openssl.SSL_get_error(tls->ssl, sent)) {
	case SSL_ERROR_NONE:
		return sent;
	case SSL_ERROR_WANT_READ:
	case SSL_ERROR_WANT_WRITE:
		return fail_with_errno(EAGAIN);
	default:
		return fail_with_errno(EPROTO);
	}
}

void tls_shutdown(struct tls *tls)
{
	if (tls && !tls->receive_error && !tls->send_error)
		openssl.SSL_shutdown(begin_call(tls));
}
