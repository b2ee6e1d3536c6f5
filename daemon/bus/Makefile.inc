noinst_LIBRARIES += daemon/bus/libbus.a
daemon_bus_libbus_a_SOURCES = \
	daemon/bus/bus.c daemon/bus/bus.h \
	daemon/bus/chip.c daemon/bus/chip.h \
	daemon/bus/config.c daemon/bus/config.h \
	daemon/bus/host_clock.c daemon/bus/host_clock.h \
	daemon/bus/lines.h \
	daemon/bus/pin_map.c \
	daemon/bus/pinout.c daemon/bus/pinout.h \
	daemon/bus/pins.h \
	daemon/bus/pins_gpio.c \
	daemon/bus/pins_registers.c \
	daemon/bus/pins_sim.c \
	daemon/bus/registers.h \
	daemon/bus/sed1335.c \
	daemon/bus/signalling.h \
	daemon/bus/spi.c daemon/bus/spi.h \
	daemon/bus/st7920.c \
	daemon/bus/timing.c daemon/bus/timing.h \
	daemon/bus/trace.c daemon/bus/trace.h \
	daemon/bus/walk.c \
	daemon/bus/wire.c daemon/bus/wire.h \
	daemon/bus/wiring.c
if WITH_GPIOD2
daemon_bus_libbus_a_SOURCES += daemon/bus/lines_gpiod2.c
else
daemon_bus_libbus_a_SOURCES += daemon/bus/lines_gpiod1.c
endif

# The bus and what it needs, before common/libcommon.a.
bus_libs = daemon/bus/libbus.a $(sim_libs) $(GPIOD_LIBS)
