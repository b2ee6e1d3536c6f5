daemon_panel_libpanel_a_SOURCES += \
	daemon/controllers/sed1335/cache.c daemon/controllers/sed1335/cache.h \
	daemon/controllers/sed1335/commands.h \
	daemon/controllers/sed1335/config.c daemon/controllers/sed1335/config.h \
	daemon/controllers/sed1335/geometry.c daemon/controllers/sed1335/geometry.h \
	daemon/controllers/sed1335/graphics.c daemon/controllers/sed1335/graphics.h \
	daemon/controllers/sed1335/layers.c daemon/controllers/sed1335/layers.h \
	daemon/controllers/sed1335/memory.c daemon/controllers/sed1335/memory.h \
	daemon/controllers/sed1335/mix.c daemon/controllers/sed1335/mix.h \
	daemon/controllers/sed1335/native.c daemon/controllers/sed1335/native.h \
	daemon/controllers/sed1335/picture.c daemon/controllers/sed1335/picture.h \
	daemon/controllers/sed1335/planner.c daemon/controllers/sed1335/planner.h \
	daemon/controllers/sed1335/probe.c daemon/controllers/sed1335/probe.h \
	daemon/controllers/sed1335/runs.c daemon/controllers/sed1335/runs.h \
	daemon/controllers/sed1335/script.c daemon/controllers/sed1335/script.h \
	daemon/controllers/sed1335/search.c daemon/controllers/sed1335/search.h \
	daemon/controllers/sed1335/sed1335.c daemon/controllers/sed1335/sed1335.h \
	daemon/controllers/sed1335/shift.c daemon/controllers/sed1335/shift.h \
	daemon/controllers/sed1335/signalling.c daemon/controllers/sed1335/signalling.h \
	daemon/controllers/sed1335/unsent.c daemon/controllers/sed1335/unsent.h
