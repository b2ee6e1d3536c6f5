if WITH_WEB
# From a request to its actions, with no I/O.
noinst_LIBRARIES += clients/webhook/libwebhook.a
clients_webhook_libwebhook_a_SOURCES = \
	clients/webhook/alerts.c \
	clients/webhook/header.c clients/webhook/header.h \
	clients/webhook/notices.c \
	clients/webhook/request.c clients/webhook/request.h \
	clients/webhook/routes.c clients/webhook/routes.h

bin_PROGRAMS += clients/webhook/triplane-webhook
clients_webhook_triplane_webhook_SOURCES = \
	clients/webhook/exchange.c clients/webhook/exchange.h \
	clients/webhook/http.c clients/webhook/http.h \
	clients/webhook/main.c \
	clients/webhook/pool.c clients/webhook/pool.h \
	clients/webhook/senders.c clients/webhook/senders.h
clients_webhook_triplane_webhook_LDADD = clients/webhook/libwebhook.a $(actions_libs) \
	$(MICROHTTPD_LIBS)

fuzzers += tests/fuzz/webhook
tests_fuzz_webhook_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_webhook_LDADD = clients/webhook/libwebhook.a $(actions_libs)

EXTRA_DIST += tests/bench/webhook.py
endif
