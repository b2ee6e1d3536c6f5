daemon_sim_libsim_a_SOURCES += \
	daemon/sim/page/commands.c \
	daemon/sim/page/glass.c \
	daemon/sim/page/module.c daemon/sim/page/module.h \
	daemon/sim/page/page.h

unit_tests += tests/page/sim
tests_page_sim_LDADD = $(sim_libs) $(test_libs)
