noinst_LIBRARIES += daemon/panel/libpanel.a
daemon_panel_libpanel_a_SOURCES = \
	daemon/panel/config.c daemon/panel/config.h \
	daemon/panel/controller.c daemon/panel/controller.h \
	daemon/panel/frame.c daemon/panel/frame.h \
	daemon/panel/pace.c daemon/panel/pace.h \
	daemon/panel/panel.c daemon/panel/panel.h \
	daemon/panel/selftest.c daemon/panel/selftest.h \
	daemon/panel/snapshot.c daemon/panel/snapshot.h \
	daemon/panel/stopped.c daemon/panel/stopped.h \
	daemon/panel/updater.c daemon/panel/updater.h \
	daemon/panel/wear.c daemon/panel/wear.h \
	daemon/controllers/table.c

# What a program that drives a panel links, before common/libcommon.a.
panel_libs = daemon/panel/libpanel.a $(bus_libs) $(draw_libs)

check_LIBRARIES += tests/panel/librig.a
tests_panel_librig_a_SOURCES = \
	tests/panel/history.c tests/panel/history.h \
	tests/panel/rig.c tests/panel/rig.h \
	tests/panel/stage.c tests/panel/stage.h \
	tests/panel/workloads.c tests/panel/workloads.h
panel_test_libs = tests/panel/librig.a $(panel_libs) $(test_libs)

unit_tests += tests/panel/cycles tests/panel/histories tests/panel/native tests/panel/repair \
	tests/panel/targets tests/panel/thread tests/panel/wiring
tests_panel_cycles_LDADD = $(panel_test_libs)
tests_panel_histories_LDADD = $(panel_test_libs)
tests_panel_native_LDADD = $(panel_test_libs)
tests_panel_repair_LDADD = $(panel_test_libs)
tests_panel_targets_LDADD = $(panel_test_libs)
tests_panel_thread_LDADD = $(panel_test_libs)
tests_panel_wiring_LDADD = $(panel_test_libs)

benchmarks += tests/bench/cycles
tests_bench_cycles_LDADD = tests/panel/librig.a $(panel_libs) clients/lib/libtriplane.la \
	common/libcommon.a $(UNISTRING_LIBS)

fuzzers += tests/fuzz/refreshes
tests_fuzz_refreshes_LDADD = $(panel_libs) common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_refreshes_LDFLAGS = -fsanitize=fuzzer
