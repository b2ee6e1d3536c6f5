noinst_LIBRARIES += daemon/sim/libsim.a
daemon_sim_libsim_a_SOURCES = \
	daemon/sim/faults.c \
	daemon/sim/lines.c \
	daemon/sim/module.h \
	daemon/sim/parallel.c \
	daemon/sim/rom.c daemon/sim/rom.h \
	daemon/sim/sim.c daemon/sim/sim.h \
	daemon/sim/transfers.c \
	daemon/sim/violations.c

# The simulator and what it needs, before common/libcommon.a.
sim_libs = daemon/sim/libsim.a $(FREETYPE_LIBS) $(ZLIB_LIBS)

# A host for the simulator that can play a trace. Link it before $(sim_libs).
noinst_LIBRARIES += tests/sim/libhost.a
tests_sim_libhost_a_SOURCES = \
	tests/sim/host.c tests/sim/host.h \
	tests/sim/player.c tests/sim/player.h

noinst_PROGRAMS += tests/sim/replay
tests_sim_replay_SOURCES = tests/sim/replay.c
tests_sim_replay_LDADD = tests/sim/libhost.a $(sim_libs) common/libcommon.a $(UNISTRING_LIBS)

sim_fixture = tests/sim/fixture.c tests/sim/fixture.h
sim_test_libs = tests/sim/libhost.a $(sim_libs) $(test_libs)
unit_tests += tests/sim/faults tests/sim/outside tests/sim/pins tests/sim/sed1335 \
	tests/sim/st7920 tests/sim/stand_ins
tests_sim_faults_SOURCES = tests/sim/faults.c $(sim_fixture)
tests_sim_faults_LDADD = $(sim_test_libs)
tests_sim_outside_SOURCES = tests/sim/outside.c $(sim_fixture)
tests_sim_outside_LDADD = $(sim_test_libs)
tests_sim_pins_SOURCES = tests/sim/pins.c $(sim_fixture)
tests_sim_pins_LDADD = $(sim_test_libs)
tests_sim_sed1335_SOURCES = tests/sim/sed1335.c $(sim_fixture)
tests_sim_sed1335_LDADD = $(sim_test_libs)
tests_sim_st7920_SOURCES = tests/sim/st7920.c $(sim_fixture)
tests_sim_st7920_LDADD = $(sim_test_libs)
tests_sim_stand_ins_SOURCES = tests/sim/stand_ins.c
tests_sim_stand_ins_LDADD = $(sim_libs) $(draw_libs) $(test_libs)
