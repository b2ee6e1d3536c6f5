daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/st7920/chip.c daemon/controllers/st7920/chip.h \
	daemon/controllers/st7920/config.c daemon/controllers/st7920/config.h \
	daemon/controllers/st7920/native.c daemon/controllers/st7920/native.h \
	daemon/controllers/st7920/plane.c daemon/controllers/st7920/plane.h \
	daemon/controllers/st7920/probe.c daemon/controllers/st7920/probe.h \
	daemon/controllers/st7920/rom.c daemon/controllers/st7920/rom.h \
	daemon/controllers/st7920/shadow.c daemon/controllers/st7920/shadow.h \
	daemon/controllers/st7920/signalling.c daemon/controllers/st7920/signalling.h \
	daemon/controllers/st7920/st7920.c daemon/controllers/st7920/st7920.h

check_LIBRARIES += tests/panel/libst7920_rig.a
tests_panel_libst7920_rig_a_SOURCES = \
	tests/panel/st7920_rig.c tests/panel/st7920_rig.h \
	tests/panel/st7920_workloads.c tests/panel/st7920_workloads.h

unit_tests += tests/panel/st7920 tests/panel/st7920_native tests/panel/st7920_repair
tests_panel_st7920_LDADD = tests/panel/libst7920_rig.a $(panel_test_libs)
tests_panel_st7920_native_LDADD = tests/panel/libst7920_rig.a $(panel_test_libs)
tests_panel_st7920_repair_LDADD = tests/panel/libst7920_rig.a $(panel_test_libs)

benchmarks += tests/bench/st7920
tests_bench_st7920_LDADD = tests/panel/libst7920_rig.a tests/panel/librig.a $(panel_libs) \
	common/libcommon.a $(UNISTRING_LIBS)
