noinst_LIBRARIES += clients/tiles/libtiles.a
clients_tiles_libtiles_a_SOURCES = \
	clients/tiles/display.c clients/tiles/display.h \
	clients/tiles/icons.c clients/tiles/icons.h \
	clients/tiles/layout.c clients/tiles/layout.h \
	clients/tiles/lettering.c clients/tiles/lettering.h \
	clients/tiles/page.c clients/tiles/pages.c clients/tiles/pages.h \
	clients/tiles/readings.c clients/tiles/readings.h \
	clients/tiles/tile.c clients/tiles/tile.h \
	clients/tiles/update.c clients/tiles/update.h
tiles_libs = clients/tiles/libtiles.a clients/common/libprogram.a $(widgets_libs) \
	clients/lib/libtriplane.la

bin_PROGRAMS += clients/tiles/triplane-tiles
clients_tiles_triplane_tiles_SOURCES = clients/tiles/main.c
clients_tiles_triplane_tiles_LDADD = clients/common/liblink.a $(tiles_libs) common/libcommon.a \
	$(UNISTRING_LIBS) $(UV_LIBS)

unit_tests += tests/clients/tiles/pages
tests_clients_tiles_pages_LDADD = $(tiles_libs) $(test_libs)

fuzzers += tests/fuzz/layout
tests_fuzz_layout_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_layout_LDADD = $(tiles_libs) common/libcommon.a $(UNISTRING_LIBS)

benchmarks += tests/bench/tiles
tests_bench_tiles_SOURCES = tests/bench/tiles.c tests/bench/measure.c
tests_bench_tiles_LDADD = clients/lib/libtriplane.la

EXTRA_DIST += examples/readings.sh
