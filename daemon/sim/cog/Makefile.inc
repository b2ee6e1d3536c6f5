daemon_sim_libsim_a_SOURCES += \
	daemon/sim/cog/commands.c \
	daemon/sim/cog/glass.c \
	daemon/sim/cog/module.c daemon/sim/cog/module.h \
	daemon/sim/cog/cog.h

unit_tests += tests/cog/sim
tests_cog_sim_LDADD = $(sim_libs) $(test_libs)
