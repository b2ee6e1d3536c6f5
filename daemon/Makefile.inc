bin_PROGRAMS += daemon/triplaned
daemon_triplaned_SOURCES = \
	daemon/daemon.c daemon/daemon.h \
	daemon/listen/connection.c daemon/listen/connection.h \
	daemon/listen/listener.c daemon/listen/listener.h \
	daemon/listen/sockets.c daemon/listen/sockets.h \
	daemon/listen/turns.c daemon/listen/turns.h \
	daemon/main.c \
	daemon/supervisor.c daemon/supervisor.h \
	common/net/socket_path.c \
	common/net/tls.c common/net/tls.h
daemon_triplaned_LDADD = $(input_libs) $(server_libs) common/libcommon.a $(UNISTRING_LIBS)

bin_SCRIPTS = daemon/listen/triplane-tls-setup
daemon/listen/triplane-tls-setup: daemon/listen/tls-setup.sh Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && sed 's|[@]sysconfdir@|$(sysconfdir)|' $< >$@ && chmod +x $@
CLEANFILES += daemon/listen/triplane-tls-setup
EXTRA_DIST += daemon/listen/tls-setup.sh

benchmarks += tests/bench/soak
tests_bench_soak_SOURCES = tests/bench/soak.c tests/bench/measure.c
tests_bench_soak_LDADD = clients/lib/libtriplane.la
