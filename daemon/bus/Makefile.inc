noinst_LIBRARIES += daemon/bus/libbus.a
daemon_bus_libbus_a_SOURCES = \
	daemon/bus/board.c daemon/bus/board.h \
	daemon/bus/bus.c daemon/bus/bus.h \
	daemon/bus/config.c daemon/bus/config.h \
	daemon/bus/device_tree.c daemon/bus/device_tree.h \
	daemon/bus/gpiochip.c daemon/bus/gpiochip.h \
	daemon/bus/host_clock.c daemon/bus/host_clock.h \
	daemon/bus/i2c.c daemon/bus/i2c.h \
	daemon/bus/lines.h \
	daemon/bus/pin_map.c \
	daemon/bus/pinout.c daemon/bus/pinout.h \
	daemon/bus/pins.h \
	daemon/bus/pins_gpio.c \
	daemon/bus/pins_registers.c \
	daemon/bus/pins_sim.c \
	daemon/bus/registers.h \
	daemon/bus/signalling.h \
	daemon/bus/spi.c daemon/bus/spi.h \
	daemon/bus/strobe.c daemon/bus/strobe.h \
	daemon/bus/timing.c daemon/bus/timing.h \
	daemon/bus/trace.c daemon/bus/trace.h \
	daemon/bus/transfers.c daemon/bus/transfers.h \
	daemon/bus/walk.c \
	daemon/bus/wiring.c daemon/bus/wiring.h
if WITH_GPIOD2
daemon_bus_libbus_a_SOURCES += daemon/bus/lines_gpiod2.c
else
daemon_bus_libbus_a_SOURCES += daemon/bus/lines_gpiod1.c
endif

# The bus and what it needs, before common/libcommon.a.
bus_libs = daemon/bus/libbus.a $(sim_libs) $(GPIOD_LIBS)

check_LIBRARIES += tests/bus/librig.a
tests_bus_librig_a_SOURCES = tests/bus/rig.c tests/bus/rig.h tests/bus/spy.c tests/bus/spy.h
bus_test_libs = tests/bus/librig.a $(panel_libs) $(test_libs)

unit_tests += tests/bus/bus tests/bus/config tests/bus/gpio tests/bus/registers \
	tests/bus/sed1335 tests/bus/spi tests/bus/st7920
tests_bus_bus_LDADD = $(bus_test_libs)
tests_bus_config_LDADD = $(bus_test_libs)
tests_bus_gpio_LDADD = $(bus_test_libs)
tests_bus_registers_LDADD = $(bus_test_libs)
tests_bus_sed1335_LDADD = $(bus_test_libs)
tests_bus_spi_LDADD = $(bus_test_libs)
tests_bus_st7920_LDADD = $(bus_test_libs)

benchmarks += tests/bench/frame
tests_bench_frame_LDADD = $(panel_libs) common/libcommon.a $(UNISTRING_LIBS)
