noinst_LIBRARIES += daemon/panel/libpanel.a
daemon_panel_libpanel_a_SOURCES = \
	daemon/panel/config.h \
	daemon/panel/controller.h \
	daemon/panel/frame.h \
	daemon/panel/model.c daemon/panel/model.h \
	daemon/panel/panel.h
