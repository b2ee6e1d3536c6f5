noinst_LIBRARIES += daemon/libserver.a
daemon_libserver_a_SOURCES = \
	daemon/scene/commit.c \
	daemon/scene/compose.c daemon/scene/compose.h \
	daemon/scene/drafts.c daemon/scene/drafts.h \
	daemon/scene/history.c daemon/scene/history.h \
	daemon/scene/notices.c daemon/scene/notices.h \
	daemon/scene/owners.c daemon/scene/owners.h \
	daemon/scene/reading.c daemon/scene/reading.h \
	daemon/scene/readings.c daemon/scene/readings.h \
	daemon/scene/scene.c daemon/scene/scene.h \
	daemon/scene/screens.c daemon/scene/screens.h \
	daemon/scene/stage.c daemon/scene/stage.h \
	daemon/scene/surface.c daemon/scene/surface.h \
	daemon/server/access.c daemon/server/access.h \
	daemon/server/blanking.c daemon/server/blanking.h \
	daemon/server/display.c daemon/server/display.h \
	daemon/server/drawing.c \
	daemon/server/events.c daemon/server/events.h \
	daemon/server/handlers.c daemon/server/handlers.h \
	daemon/server/night.c daemon/server/night.h \
	daemon/server/questions.c \
	daemon/server/readings.c \
	daemon/server/requests.c daemon/server/requests.h \
	daemon/server/routing.c daemon/server/routing.h \
	daemon/server/server.c daemon/server/server.h \
	daemon/server/session.c daemon/server/session.h \
	daemon/server/surfaces.c \
	daemon/server/tokens.c daemon/server/tokens.h \
	daemon/server/writing.c \
	daemon/state/decode.c \
	daemon/state/encode.c \
	daemon/state/format.h \
	daemon/state/records.h \
	daemon/state/file.c daemon/state/file.h

server_libs = daemon/libserver.a protocol/libprotocol.a $(config_libs) $(UV_LIBS) $(SYSTEMD_LIBS)

unit_tests += tests/scene/scene tests/server/owners tests/server/session
unit_tests += tests/scene/turns tests/server/night
tests_scene_turns_SOURCES = tests/scene/turns.c tests/scene/rig.h
tests_scene_turns_LDADD = $(server_libs) $(test_libs)
tests_server_night_LDADD = $(server_libs) $(test_libs)
tests_server_owners_LDADD = $(server_libs) $(test_libs)
tests_server_session_LDADD = $(server_libs) $(test_libs)
tests_scene_scene_SOURCES = tests/scene/scene.c tests/scene/rig.h
tests_scene_scene_LDADD = $(server_libs) $(test_libs)

unit_tests += tests/scene/readings
tests_scene_readings_LDADD = $(server_libs) $(test_libs)

fuzzers += tests/fuzz/protocol tests/fuzz/state
tests_fuzz_protocol_LDADD = $(server_libs) common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_protocol_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_state_LDADD = $(tests_fuzz_protocol_LDADD)
tests_fuzz_state_LDFLAGS = -fsanitize=fuzzer

# These need a running daemon, so the end-to-end tests start them.
test_drivers += tests/server/histories tests/server/library tests/server/put
tests_server_put_LDADD = clients/lib/libtriplane.la
tests_server_histories_SOURCES = tests/server/histories.c tests/server/naive.c tests/server/naive.h
tests_server_histories_LDADD = clients/lib/libtriplane.la
tests_server_library_LDADD = clients/lib/libtriplane.la $(test_libs)

# Not a program: the end-to-end tests preload it into the daemon.
test_drivers += tests/server/failing-disk.so
tests_server_failing_disk_so_SOURCES = tests/server/failing-disk.c
tests_server_failing_disk_so_CFLAGS = $(AM_CFLAGS) -fPIC
tests_server_failing_disk_so_LDFLAGS = -XCClinker -shared

benchmarks += tests/bench/server
tests_bench_server_SOURCES = tests/bench/server.c tests/bench/measure.c tests/bench/measure.h
tests_bench_server_LDADD = clients/lib/libtriplane.la

benchmarks += tests/bench/longest
tests_bench_longest_SOURCES = tests/bench/longest.c tests/bench/measure.c
tests_bench_longest_LDADD = clients/lib/libtriplane.la -lpthread
