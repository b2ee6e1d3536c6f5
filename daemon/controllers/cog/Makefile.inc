daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/cog/chips.c daemon/controllers/cog/chips.h \
	daemon/controllers/cog/commands.c daemon/controllers/cog/commands.h \
	daemon/controllers/cog/config.c daemon/controllers/cog/config.h \
	daemon/controllers/cog/detect.c \
	daemon/controllers/cog/cog.c daemon/controllers/cog/cog.h \
	daemon/controllers/cog/planner.c daemon/controllers/cog/planner.h \
	daemon/controllers/cog/status.c daemon/controllers/cog/status.h

cog_workloads = tests/cog/workloads.c tests/cog/workloads.h
cog_kernel = tests/cog/kernel.c tests/cog/kernel.h
cog_rig = tests/cog/rig.c tests/cog/rig.h $(cog_workloads)
cog_test_libs = tests/panel/librig.a $(config_libs) $(test_libs)

unit_tests += tests/cog/detect tests/cog/devices tests/cog/driver tests/cog/repair
tests_cog_detect_SOURCES = tests/cog/detect.c $(cog_kernel)
tests_cog_detect_LDADD = $(cog_test_libs)
tests_cog_devices_SOURCES = tests/cog/devices.c $(cog_kernel)
tests_cog_devices_LDADD = $(cog_test_libs)
tests_cog_driver_SOURCES = tests/cog/driver.c $(cog_rig)
tests_cog_driver_LDADD = $(cog_test_libs)
tests_cog_repair_SOURCES = tests/cog/repair.c $(cog_rig)
tests_cog_repair_LDADD = $(cog_test_libs)

benchmarks += tests/bench/cog
tests_bench_cog_SOURCES = tests/bench/cog.c $(cog_workloads)
tests_bench_cog_LDADD = tests/panel/librig.a $(panel_libs) common/libcommon.a $(UNISTRING_LIBS)
EXTRA_DIST += tests/cog/luma_bytes.py
