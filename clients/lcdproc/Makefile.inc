# The protocol and its model, which know no socket and no daemon.
noinst_LIBRARIES += clients/lcdproc/liblcdproc.a
clients_lcdproc_liblcdproc_a_SOURCES = \
	clients/lcdproc/client.c clients/lcdproc/client.h \
	clients/lcdproc/commands.c clients/lcdproc/commands.h \
	clients/lcdproc/editor.c clients/lcdproc/editor.h \
	clients/lcdproc/graphics.c clients/lcdproc/graphics.h \
	clients/lcdproc/icons.c clients/lcdproc/icons.h \
	clients/lcdproc/item.c clients/lcdproc/item.h \
	clients/lcdproc/keys.c clients/lcdproc/keys.h \
	clients/lcdproc/render.c clients/lcdproc/render.h \
	clients/lcdproc/lines.c clients/lcdproc/lines.h \
	clients/lcdproc/menu.c clients/lcdproc/menu.h \
	clients/lcdproc/menu-commands.c \
	clients/lcdproc/menu-render.c \
	clients/lcdproc/model.c clients/lcdproc/model.h \
	clients/lcdproc/cells.c clients/lcdproc/cells.h \
	clients/lcdproc/screen-commands.c \
	clients/lcdproc/session.c clients/lcdproc/session.h \
	clients/lcdproc/text.c clients/lcdproc/text.h \
	clients/lcdproc/turns.c clients/lcdproc/turns.h \
	clients/lcdproc/widget-commands.c

bin_PROGRAMS += clients/lcdproc/triplane-lcdproc
clients_lcdproc_triplane_lcdproc_SOURCES = \
	clients/lcdproc/claims.c clients/lcdproc/claims.h \
	clients/lcdproc/display.c clients/lcdproc/display.h \
	clients/lcdproc/listener.c clients/lcdproc/listener.h \
	clients/lcdproc/main.c \
	clients/lcdproc/options.c clients/lcdproc/options.h \
	clients/lcdproc/paint.c clients/lcdproc/paint.h \
	clients/lcdproc/views.c clients/lcdproc/views.h
clients_lcdproc_triplane_lcdproc_LDADD = clients/lcdproc/liblcdproc.a clients/common/libprogram.a \
	clients/widgets/libwidgets.a clients/common/liblink.a clients/lib/libtriplane.la \
	common/libcommon.a $(UV_LIBS) $(EVDEV_LIBS) $(UNISTRING_LIBS) -lm

lcdproc_rig = tests/lcdproc/rig.c tests/lcdproc/rig.h

unit_tests += tests/lcdproc/protocol tests/lcdproc/render tests/lcdproc/menu
tests_lcdproc_protocol_SOURCES = tests/lcdproc/protocol.c $(lcdproc_rig)
tests_lcdproc_protocol_LDADD = clients/lcdproc/liblcdproc.a $(test_libs)
tests_lcdproc_render_SOURCES = tests/lcdproc/render.c $(lcdproc_rig)
tests_lcdproc_render_LDADD = clients/lcdproc/liblcdproc.a $(test_libs)
tests_lcdproc_menu_SOURCES = tests/lcdproc/menu.c $(lcdproc_rig)
tests_lcdproc_menu_LDADD = clients/lcdproc/liblcdproc.a $(test_libs)

# The end-to-end tests compare it with LCDd.
noinst_PROGRAMS += tests/lcdproc/replay
tests_lcdproc_replay_SOURCES = tests/lcdproc/replay.c $(lcdproc_rig)
tests_lcdproc_replay_LDADD = clients/lcdproc/liblcdproc.a common/libcommon.a $(UNISTRING_LIBS)

fuzzers += tests/fuzz/lcdproc
tests_fuzz_lcdproc_SOURCES = tests/fuzz/lcdproc.c
tests_fuzz_lcdproc_LDADD = clients/lcdproc/liblcdproc.a common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_lcdproc_LDFLAGS = -fsanitize=fuzzer
