noinst_LIBRARIES += clients/sources/libsources.a
clients_sources_libsources_a_SOURCES = \
	clients/sources/document.c clients/sources/document.h \
	clients/sources/keys.c clients/sources/keys.h \
	clients/sources/latest.c clients/sources/latest.h \
	clients/sources/metric.c clients/sources/metric.h \
	clients/sources/path.c clients/sources/path.h \
	clients/sources/pick.c clients/sources/pick.h \
	clients/sources/roster.c clients/sources/roster.h \
	clients/sources/source.c clients/sources/source.h \
	clients/sources/sources.c clients/sources/sources.h

sources_libs = clients/sources/libsources.a $(actions_libs) $(PCRE_LIBS)

unit_tests += tests/clients/sources/pick tests/clients/sources/sources
tests_clients_sources_pick_LDADD = $(sources_libs) $(test_libs)
tests_clients_sources_sources_LDADD = $(sources_libs) $(test_libs)

fuzzers += tests/fuzz/pick tests/fuzz/sources
tests_fuzz_pick_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_pick_LDADD = $(sources_libs)
tests_fuzz_sources_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_sources_LDADD = $(sources_libs)
