bin_PROGRAMS += clients/status/triplane-status
clients_status_triplane_status_SOURCES = \
	clients/status/machine.c clients/status/machine.h \
	clients/status/main.c \
	clients/status/options.c clients/status/options.h \
	clients/status/screens.c clients/status/screens.h
clients_status_triplane_status_LDADD = $(system_libs) $(tiles_libs) common/libcommon.a \
	$(UNISTRING_LIBS) $(UV_LIBS)
