include clients/system/Makefile.inc

noinst_LIBRARIES += clients/status/libstatus.a
clients_status_libstatus_a_SOURCES = \
	clients/status/display.c clients/status/display.h \
	clients/status/machine.c clients/status/machine.h \
	clients/status/options.c clients/status/options.h \
	clients/status/pages.c clients/status/pages.h \
	clients/status/tiles.c clients/status/tiles.h

bin_PROGRAMS += clients/status/triplane-status
clients_status_triplane_status_SOURCES = clients/status/main.c
clients_status_triplane_status_LDADD = clients/status/libstatus.a clients/common/libprogram.a \
	$(system_libs) $(widgets_libs) clients/common/liblink.a clients/lib/libtriplane.la common/libcommon.a \
	$(UNISTRING_LIBS) $(UV_LIBS)
