daemon_sim_libsim_a_SOURCES += \
	daemon/sim/st7920/cycles.c \
	daemon/sim/st7920/instructions.c \
	daemon/sim/st7920/rom.c \
	daemon/sim/st7920/scan.c \
	daemon/sim/st7920/serial.c \
	daemon/sim/st7920/st7920.c daemon/sim/st7920/st7920.h
