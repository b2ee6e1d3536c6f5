noinst_LIBRARIES += daemon/draw/libdraw.a
daemon_draw_libdraw_a_SOURCES = \
	daemon/draw/area.c daemon/draw/shapes.c daemon/draw/draw.h daemon/draw/words.h \
	daemon/draw/bitmap.c daemon/draw/bitmap.h

# What a program that draws links, before common/libcommon.a.
draw_libs = daemon/text/libtext.a daemon/fonts/libfonts.a daemon/draw/libdraw.a \
	$(FREETYPE_LIBS) $(ZLIB_LIBS) $(UNISTRING_LIBS) -lm

unit_tests += tests/draw/primitives
tests_draw_primitives_SOURCES = tests/draw/primitives.c tests/draw/pictures.h
tests_draw_primitives_LDADD = $(draw_libs) $(test_libs)

benchmarks += tests/bench/draw
tests_bench_draw_SOURCES = tests/bench/draw.c
tests_bench_draw_LDADD = $(draw_libs) common/libcommon.a
