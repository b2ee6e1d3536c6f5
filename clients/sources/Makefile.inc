noinst_LIBRARIES += clients/sources/libsources.a
clients_sources_libsources_a_SOURCES = \
	clients/sources/document.c clients/sources/document.h \
	clients/sources/metric.c clients/sources/metric.h \
	clients/sources/path.c clients/sources/path.h \
	clients/sources/pick.c clients/sources/pick.h

clients_common_libprogram_a_SOURCES += clients/common/json.c clients/common/json.h

# Goes before the libraries of the actions and of common.
sources_libs = clients/sources/libsources.a clients/common/libprogram.a $(JANSSON_LIBS) $(PCRE_LIBS)

unit_tests += tests/clients/sources/pick
tests_clients_sources_pick_LDADD = $(sources_libs) $(test_libs)

fuzzers += tests/fuzz/pick
tests_fuzz_pick_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_pick_LDADD = $(sources_libs) common/libcommon.a $(UNISTRING_LIBS)
