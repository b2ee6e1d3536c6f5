lib_LTLIBRARIES = clients/lib/libtriplane.la
include_HEADERS = clients/lib/triplane.h protocol/triplane-protocol.h

clients_lib_libtriplane_la_SOURCES = \
	clients/lib/arena.c \
	clients/lib/connection.c \
	clients/lib/dial.c \
	clients/lib/draw.c \
	clients/lib/events.c \
	clients/lib/failure.c \
	clients/lib/private.h \
	clients/lib/questions.c \
	clients/lib/queue.c \
	clients/lib/readings.c \
	clients/lib/surface.c \
	clients/lib/token.c \
	clients/lib/transport.c \
	common/net/address.c \
	common/buffer.c \
	common/text/decode.c \
	common/descriptor.h \
	common/text/encoding.c \
	common/error.c \
	common/net/keepalive.h \
	common/value/number.c \
	common/value/unit.c \
	common/text/printable.c \
	common/shared_object.c \
	common/net/socket_path.c common/net/socket_path.h \
	common/net/tls.c \
	common/net/token_file.c \
	$(protocol_sources)
# Flags of its own keep these objects apart from the static ones of the same sources.
clients_lib_libtriplane_la_CFLAGS = $(AM_CFLAGS)
clients_lib_libtriplane_la_LIBADD = $(UNISTRING_LIBS) -lm
clients_lib_libtriplane_la_LDFLAGS = -version-info 3:0:2 \
	-Wl,--version-script=$(srcdir)/clients/lib/libtriplane.map
EXTRA_clients_lib_libtriplane_la_DEPENDENCIES = clients/lib/libtriplane.map

pkgconfig_DATA = clients/lib/triplane.pc
clients/lib/triplane.pc: clients/lib/triplane.pc.in Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && sed -e 's|[@]libdir@|$(libdir)|' \
		-e 's|[@]includedir@|$(includedir)|' -e 's|[@]VERSION@|$(VERSION)|' $< >$@

CLEANFILES += clients/lib/triplane.pc
EXTRA_DIST += clients/lib/libtriplane.map clients/lib/triplane.pc.in \
	tests/abi/check tests/abi/released.abi tests/abi/released.constants
