daemon_sim_libsim_a_SOURCES += \
	daemon/sim/sed1335/raster.c \
	daemon/sim/sed1335/scan.c \
	daemon/sim/sed1335/sed1335.c daemon/sim/sed1335/sed1335.h
