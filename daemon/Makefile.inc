bin_PROGRAMS += daemon/triplaned
daemon_triplaned_SOURCES = \
	daemon/daemon.c daemon/daemon.h \
	daemon/listen/connection.c daemon/listen/connection.h \
	daemon/listen/listener.c daemon/listen/listener.h \
	daemon/listen/sockets.c daemon/listen/sockets.h \
	daemon/main.c \
	daemon/supervisor.c daemon/supervisor.h \
	common/socket_path.c
daemon_triplaned_LDADD = $(input_libs) $(server_libs) common/libcommon.a $(UNISTRING_LIBS)

benchmarks += tests/bench/soak
tests_bench_soak_SOURCES = tests/bench/soak.c tests/bench/measure.c
tests_bench_soak_LDADD = clients/lib/libtriplane.la
