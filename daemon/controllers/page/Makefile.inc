daemon_bus_libbus_a_SOURCES += daemon/bus/i2c.c daemon/bus/i2c.h

daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/page/chips.c daemon/controllers/page/chips.h \
	daemon/controllers/page/commands.c daemon/controllers/page/commands.h \
	daemon/controllers/page/config.c daemon/controllers/page/config.h \
	daemon/controllers/page/detect.c \
	daemon/controllers/page/page.c daemon/controllers/page/page.h \
	daemon/controllers/page/planner.c daemon/controllers/page/planner.h \
	daemon/controllers/page/signalling.c daemon/controllers/page/signalling.h \
	daemon/controllers/page/wiring.c

page_workloads = tests/page/workloads.c tests/page/workloads.h

unit_tests += tests/page/devices tests/page/driver
tests_page_driver_SOURCES = tests/page/driver.c $(page_workloads)
tests_page_driver_LDADD = tests/panel/librig.a $(config_libs) $(test_libs)
tests_page_devices_LDADD = tests/panel/librig.a $(config_libs) $(test_libs)

benchmarks += tests/bench/page
tests_bench_page_SOURCES = tests/bench/page.c $(page_workloads)
tests_bench_page_LDADD = tests/panel/librig.a $(panel_libs) common/libcommon.a $(UNISTRING_LIBS)
EXTRA_DIST += tests/page/luma_bytes.py
