if WITH_COLLECT
noinst_LIBRARIES += clients/collect/libcollect.a
clients_collect_libcollect_a_SOURCES = \
	clients/collect/account.c clients/collect/account.h \
	clients/collect/check.c clients/collect/check.h \
	clients/collect/collector.c clients/collect/collector.h \
	clients/collect/command.c \
	clients/collect/fetch.h \
	clients/collect/file.c \
	clients/collect/plugin.c clients/collect/plugin.h \
	clients/collect/publisher.c clients/collect/publisher.h \
	clients/collect/reading.c clients/collect/reading.h \
	clients/collect/secret.c clients/collect/secret.h \
	clients/collect/service.c clients/collect/service.h \
	clients/collect/shell.c clients/collect/shell.h \
	clients/collect/system.c clients/collect/system.h \
	clients/collect/task.c clients/collect/task.h \
	clients/collect/url.c \
	clients/collect/worker.c clients/collect/worker.h

collect_libs = clients/collect/libcollect.a $(system_libs) $(sources_libs)

bin_PROGRAMS += clients/collect/triplane-collect
clients_collect_triplane_collect_SOURCES = clients/collect/main.c
clients_collect_triplane_collect_LDADD = $(collect_libs) $(UV_LIBS)

unit_tests += tests/clients/collect/plugin
tests_clients_collect_plugin_LDADD = $(collect_libs) $(test_libs)

fuzzers += tests/fuzz/plugin
tests_fuzz_plugin_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_plugin_LDADD = $(collect_libs)

# Installing never replaces a user's sources, and uninstalling removes only an untouched file.
default_sources = $(srcdir)/clients/collect/sources.conf
installed_sources = $(DESTDIR)$(sysconfdir)/triplane/sources.conf
install-data-hook: install-sources
uninstall-hook: uninstall-sources
install-sources:
	$(MKDIR_P) '$(DESTDIR)$(sysconfdir)/triplane'
	test -e '$(installed_sources)' || $(INSTALL_DATA) $(default_sources) '$(installed_sources)'
uninstall-sources:
	if cmp -s $(default_sources) '$(installed_sources)'; then rm '$(installed_sources)'; fi
endif

.PHONY: install-sources uninstall-sources
EXTRA_DIST += clients/collect/sources.conf tests/bench/collect.py
