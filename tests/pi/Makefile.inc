# tests/pi/run builds these: replay for the host, and tell for the virtual Pi.
check_PROGRAMS += tests/pi/replay tests/pi/tell
tests_pi_replay_SOURCES = tests/pi/replay.c tests/pi/board.h tests/pi/buses.c tests/pi/buses.h
tests_pi_replay_LDADD = $(sim_libs) common/libcommon.a $(UNISTRING_LIBS)
EXTRA_DIST += tests/pi/fetch tests/pi/gpiomem.c tests/pi/guest.sh tests/pi/host.sh tests/pi/init \
	tests/pi/pictures.py tests/pi/run tests/pi/scenarios tests/pi/watch.py
