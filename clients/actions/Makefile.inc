noinst_LIBRARIES += clients/actions/libactions.a
clients_actions_libactions_a_SOURCES = \
	clients/actions/action.c clients/actions/action.h \
	clients/actions/apply.c clients/actions/apply.h \
	clients/actions/base64.c clients/actions/base64.h \
	clients/actions/content.c clients/actions/content.h \
	clients/actions/history.c clients/actions/history.h \
	clients/actions/message.c clients/actions/message.h \
	clients/actions/meter.c clients/actions/meter.h \
	clients/actions/named.c clients/actions/named.h \
	clients/actions/options.c clients/actions/options.h \
	clients/actions/picture.c clients/actions/picture.h \
	clients/actions/put.c clients/actions/put.h \
	clients/actions/remarks.c clients/actions/remarks.h \
	clients/actions/surface.c clients/actions/surface.h \
	clients/actions/transaction.c clients/actions/transaction.h

actions_libs = clients/actions/libactions.a clients/common/libprogram.a $(widgets_libs) \
	$(image_libs) clients/common/liblink.a clients/lib/libtriplane.la common/libcommon.a \
	$(JANSSON_LIBS) $(UNISTRING_LIBS)

unit_tests += tests/clients/actions/history tests/clients/actions/message
tests_clients_actions_history_LDADD = $(actions_libs) $(test_libs)
tests_clients_actions_message_LDADD = $(actions_libs) $(test_libs)

fuzzers += tests/fuzz/graph_history tests/fuzz/message
tests_fuzz_graph_history_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_graph_history_LDADD = $(actions_libs)
tests_fuzz_message_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_message_LDADD = $(actions_libs)
