noinst_LIBRARIES += clients/widgets/libwidgets.a
clients_widgets_libwidgets_a_SOURCES = \
	clients/widgets/bar.c \
	clients/widgets/fit.c clients/widgets/fit.h \
	clients/widgets/font.c clients/widgets/font.h \
	clients/widgets/geometry.c clients/widgets/geometry.h \
	clients/widgets/graph.c \
	clients/widgets/notice.c \
	clients/widgets/painter.c clients/widgets/painter.h \
	clients/widgets/qr.c \
	clients/widgets/text.c \
	clients/widgets/theme.c clients/widgets/theme.h \
	clients/widgets/widget.c clients/widgets/widget.h

# Goes before libtriplane and libcommon.
widgets_libs = clients/widgets/libwidgets.a $(QRENCODE_LIBS) -lm

unit_tests += tests/clients/widgets/geometry
tests_clients_widgets_geometry_LDADD = $(widgets_libs) clients/lib/libtriplane.la $(test_libs)
