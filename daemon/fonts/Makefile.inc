noinst_LIBRARIES += daemon/fonts/libfonts.a
daemon_fonts_libfonts_a_SOURCES = \
	daemon/fonts/bdf.c daemon/fonts/bdf.h \
	daemon/fonts/bidi.c daemon/fonts/bidi.h \
	daemon/fonts/catalog.c daemon/fonts/catalog.h \
	daemon/fonts/charset.c daemon/fonts/charset.h \
	daemon/fonts/face.c daemon/fonts/face.h \
	daemon/fonts/fallback.c daemon/fonts/fallback.h \
	daemon/fonts/family.c daemon/fonts/family.h \
	daemon/fonts/fonts.c daemon/fonts/fonts.h daemon/fonts/fonts_private.h \
	daemon/fonts/glyphs.c daemon/fonts/glyphs.h \
	daemon/fonts/segments.c daemon/fonts/segments.h \
	daemon/fonts/shaper.c daemon/fonts/shaper.h \
	daemon/fonts/strike.c daemon/fonts/strike.h \
	daemon/fonts/unicode.c daemon/fonts/unicode.h

unit_tests += tests/fonts/fonts tests/fonts/scripts
tests_fonts_fonts_SOURCES = tests/fonts/fonts.c tests/text/typeset.h
tests_fonts_fonts_LDADD = $(draw_libs) $(test_libs)
tests_fonts_scripts_SOURCES = tests/fonts/scripts.c tests/text/typeset.h
tests_fonts_scripts_LDADD = $(draw_libs) $(test_libs)

fuzzers += tests/fuzz/font
tests_fuzz_font_LDADD = $(draw_libs) common/libcommon.a
tests_fuzz_font_LDFLAGS = -fsanitize=fuzzer
