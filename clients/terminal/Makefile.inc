noinst_LIBRARIES += clients/terminal/libterminal.a
clients_terminal_libterminal_a_SOURCES = \
	clients/terminal/cells.c \
	clients/terminal/input.c \
	clients/terminal/private.h clients/terminal/terminal.h

fuzzers += tests/fuzz/terminal
tests_fuzz_terminal_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_terminal_LDADD = clients/terminal/libterminal.a common/libcommon.a $(UNISTRING_LIBS)
