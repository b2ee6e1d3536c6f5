daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/cog/chips.c daemon/controllers/cog/chips.h \
	daemon/controllers/cog/commands.c daemon/controllers/cog/commands.h \
	daemon/controllers/cog/config.c daemon/controllers/cog/config.h \
	daemon/controllers/cog/detect.c \
	daemon/controllers/cog/cog.c daemon/controllers/cog/cog.h \
	daemon/controllers/cog/planner.c daemon/controllers/cog/planner.h

cog_workloads = tests/cog/workloads.c tests/cog/workloads.h

unit_tests += tests/cog/devices tests/cog/driver
tests_cog_driver_SOURCES = tests/cog/driver.c $(cog_workloads)
tests_cog_driver_LDADD = tests/panel/librig.a $(config_libs) $(test_libs)
tests_cog_devices_LDADD = tests/panel/librig.a $(config_libs) $(test_libs)

benchmarks += tests/bench/cog
tests_bench_cog_SOURCES = tests/bench/cog.c $(cog_workloads)
tests_bench_cog_LDADD = tests/panel/librig.a $(panel_libs) common/libcommon.a $(UNISTRING_LIBS)
EXTRA_DIST += tests/cog/luma_bytes.py
