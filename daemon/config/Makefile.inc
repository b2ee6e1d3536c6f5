noinst_LIBRARIES += daemon/config/libconfig.a
daemon_config_libconfig_a_SOURCES = \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/file.c daemon/config/file.h \
	daemon/config/numbers.c daemon/config/texts.c daemon/config/values.h \
	daemon/config/options.c daemon/config/options.h \
	daemon/config/settings.c daemon/config/settings.h \
	daemon/config/store.c daemon/config/store.h
