noinst_LIBRARIES += clients/tiles/libtiles.a
clients_tiles_libtiles_a_SOURCES = \
	clients/tiles/arrange.c clients/tiles/arrange.h \
	clients/tiles/demand.c clients/tiles/demand.h \
	clients/tiles/display.c clients/tiles/display.h \
	clients/tiles/icons.c clients/tiles/icons.h \
	clients/tiles/label.c clients/tiles/label.h \
	clients/tiles/layout.c clients/tiles/layout.h \
	clients/tiles/marks.c clients/tiles/marks.h \
	clients/tiles/meter.c clients/tiles/meter.h \
	clients/tiles/pages.c clients/tiles/pages.h \
	clients/tiles/paint.c \
	clients/tiles/parts.c clients/tiles/parts.h \
	clients/tiles/readings.c clients/tiles/readings.h \
	clients/tiles/rows.c clients/tiles/rows.h \
	clients/tiles/score.c clients/tiles/score.h \
	clients/tiles/screens.c clients/tiles/screens.h \
	clients/tiles/surfaces.c \
	clients/tiles/surround.c clients/tiles/surround.h \
	clients/tiles/table.c clients/tiles/table.h \
	clients/tiles/text.c clients/tiles/text.h \
	clients/tiles/tile.c clients/tiles/tile.h \
	clients/tiles/turns.c \
	clients/tiles/update.h \
	clients/tiles/value.c clients/tiles/value.h
tiles_libs = clients/tiles/libtiles.a clients/common/liblink.a clients/common/libprogram.a \
	$(widgets_libs) clients/lib/libtriplane.la

bin_PROGRAMS += clients/tiles/triplane-tiles
clients_tiles_triplane_tiles_SOURCES = clients/tiles/main.c
clients_tiles_triplane_tiles_LDADD = $(tiles_libs) common/libcommon.a $(UNISTRING_LIBS) $(UV_LIBS)

unit_tests += tests/clients/tiles/layout tests/clients/tiles/pages
tests_clients_tiles_layout_LDADD = $(tiles_libs) $(test_libs)
tests_clients_tiles_pages_LDADD = $(tiles_libs) $(test_libs)

fuzzers += tests/fuzz/layout
tests_fuzz_layout_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_layout_LDADD = $(tiles_libs) common/libcommon.a $(UNISTRING_LIBS)

benchmarks += tests/bench/tiles
tests_bench_tiles_SOURCES = tests/bench/tiles.c tests/bench/measure.c
tests_bench_tiles_LDADD = $(tiles_libs) common/libcommon.a $(UNISTRING_LIBS)
