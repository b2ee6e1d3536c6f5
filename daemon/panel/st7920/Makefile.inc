daemon_panel_libpanel_a_SOURCES += \
	daemon/panel/st7920/chip.c daemon/panel/st7920/chip.h \
	daemon/panel/st7920/native.c daemon/panel/st7920/native.h \
	daemon/panel/st7920/plane.c daemon/panel/st7920/plane.h \
	daemon/panel/st7920/probe.c daemon/panel/st7920/probe.h \
	daemon/panel/st7920/rom.c daemon/panel/st7920/rom.h \
	daemon/panel/st7920/shadow.c daemon/panel/st7920/shadow.h \
	daemon/panel/st7920/st7920.c daemon/panel/st7920/st7920.h
