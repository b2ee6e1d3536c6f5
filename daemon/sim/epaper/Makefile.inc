daemon_sim_libsim_a_SOURCES += \
	daemon/sim/epaper/commands.c \
	daemon/sim/epaper/epaper.h \
	daemon/sim/epaper/module.c daemon/sim/epaper/module.h \
	daemon/sim/epaper/refresh.c

unit_tests += tests/epaper/sim
tests_epaper_sim_LDADD = $(sim_libs) $(test_libs)
