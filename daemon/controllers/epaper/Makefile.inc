daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/epaper/config.c daemon/controllers/epaper/config.h \
	daemon/controllers/epaper/epaper.c daemon/controllers/epaper/epaper.h \
	daemon/controllers/epaper/update.c daemon/controllers/epaper/update.h

epaper_fixture = tests/epaper/fixture.c tests/epaper/fixture.h
unit_tests += tests/epaper/driver tests/epaper/limits
tests_epaper_driver_SOURCES = tests/epaper/driver.c $(epaper_fixture)
tests_epaper_driver_LDADD = tests/panel/librig.a $(config_libs) $(test_libs)
tests_epaper_limits_SOURCES = tests/epaper/limits.c $(epaper_fixture)
tests_epaper_limits_LDADD = tests/panel/librig.a $(config_libs) $(test_libs)
