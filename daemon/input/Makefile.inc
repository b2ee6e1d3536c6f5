noinst_LIBRARIES += daemon/input/libinput.a
daemon_input_libinput_a_SOURCES = \
	daemon/input/controls.c daemon/input/controls.h \
	daemon/input/device.c daemon/input/device.h \
	daemon/input/finger.c daemon/input/finger.h \
	daemon/input/input.c daemon/input/input.h \
	daemon/input/nodes.c daemon/input/nodes.h \
	daemon/input/place.c daemon/input/place.h

input_libs = daemon/input/libinput.a $(EVDEV_LIBS)

unit_tests += tests/input/controls tests/input/routing
tests_input_controls_LDADD = $(input_libs) $(test_libs)
tests_input_routing_LDADD = $(server_libs) $(test_libs)

# Not a program: the end-to-end tests preload it into the daemon.
test_drivers += tests/input/fifo-evdev.so
tests_input_fifo_evdev_so_SOURCES = tests/input/fifo-evdev.c
tests_input_fifo_evdev_so_CFLAGS = $(AM_CFLAGS) -fPIC
tests_input_fifo_evdev_so_LDFLAGS = -XCClinker -shared
