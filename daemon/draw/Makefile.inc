noinst_LIBRARIES += daemon/draw/libdraw.a
daemon_draw_libdraw_a_SOURCES = \
	daemon/draw/area.c daemon/draw/shapes.c daemon/draw/draw.h daemon/draw/words.h \
	daemon/draw/bdf.c daemon/draw/bdf.h \
	daemon/draw/bidi.c daemon/draw/bidi.h \
	daemon/draw/bitmap.c daemon/draw/bitmap.h \
	daemon/draw/catalog.c daemon/draw/catalog.h \
	daemon/draw/charset.c daemon/draw/charset.h \
	daemon/draw/face.c daemon/draw/face.h \
	daemon/draw/fallback.c daemon/draw/fallback.h \
	daemon/draw/family.c daemon/draw/family.h \
	daemon/draw/fonts.c daemon/draw/fonts.h daemon/draw/fonts_private.h \
	daemon/draw/glyphs.c daemon/draw/glyphs.h \
	daemon/draw/grid.c daemon/draw/grid_write.c daemon/draw/grid.h daemon/draw/cells.h \
	daemon/draw/layout.c daemon/draw/layout.h \
	daemon/draw/segments.c daemon/draw/segments.h \
	daemon/draw/shaper.c daemon/draw/shaper.h \
	daemon/draw/strike.c daemon/draw/strike.h \
	daemon/draw/text.c daemon/draw/text.h \
	daemon/draw/unicode.c daemon/draw/unicode.h

# What a program that draws links, before common/libcommon.a.
draw_libs = daemon/draw/libdraw.a $(FREETYPE_LIBS) $(ZLIB_LIBS) $(UNISTRING_LIBS) -lm

unit_tests += tests/draw/test_primitives tests/draw/test_text tests/draw/test_fonts \
	tests/draw/test_scripts tests/draw/test_grid
tests_draw_test_primitives_SOURCES = tests/draw/test_primitives.c tests/draw/pictures.h
tests_draw_test_primitives_LDADD = $(draw_libs) $(test_libs)
tests_draw_test_text_SOURCES = tests/draw/test_text.c tests/draw/typeset.h
tests_draw_test_text_LDADD = $(draw_libs) $(test_libs)
tests_draw_test_fonts_SOURCES = tests/draw/test_fonts.c tests/draw/typeset.h
tests_draw_test_fonts_LDADD = $(draw_libs) $(test_libs)
tests_draw_test_scripts_SOURCES = tests/draw/test_scripts.c tests/draw/typeset.h
tests_draw_test_scripts_LDADD = $(draw_libs) $(test_libs)
tests_draw_test_grid_SOURCES = tests/draw/test_grid.c tests/draw/typeset.h
tests_draw_test_grid_LDADD = $(draw_libs) $(test_libs)

fuzzers += tests/fuzz/font tests/fuzz/text
tests_fuzz_font_SOURCES = tests/fuzz/font.c
tests_fuzz_font_LDADD = $(draw_libs) common/libcommon.a
tests_fuzz_font_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_text_SOURCES = tests/fuzz/text.c
tests_fuzz_text_LDADD = $(draw_libs) common/libcommon.a
tests_fuzz_text_LDFLAGS = -fsanitize=fuzzer

benchmarks += tests/bench/draw
tests_bench_draw_SOURCES = tests/bench/draw.c
tests_bench_draw_LDADD = $(draw_libs) common/libcommon.a
