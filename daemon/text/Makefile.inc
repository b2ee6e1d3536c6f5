noinst_LIBRARIES += daemon/text/libtext.a
daemon_text_libtext_a_SOURCES = \
	daemon/text/block.c daemon/text/block.h \
	daemon/text/grid.c daemon/text/grid_write.c daemon/text/grid.h daemon/text/cells.h \
	daemon/text/text.c daemon/text/text.h

unit_tests += tests/text/grid tests/text/text
tests_text_grid_SOURCES = tests/text/grid.c tests/text/typeset.h
tests_text_grid_LDADD = $(draw_libs) $(test_libs)
tests_text_text_SOURCES = tests/text/text.c tests/text/typeset.h
tests_text_text_LDADD = $(draw_libs) $(test_libs)

fuzzers += tests/fuzz/text
tests_fuzz_text_LDADD = $(draw_libs) common/libcommon.a
tests_fuzz_text_LDFLAGS = -fsanitize=fuzzer
