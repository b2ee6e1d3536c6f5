noinst_LIBRARIES += clients/cli/libcli.a
clients_cli_libcli_a_SOURCES = \
	clients/cli/batch.c clients/cli/batch.h \
	clients/cli/calibrate.c \
	clients/cli/commands.c clients/cli/commands.h \
	clients/cli/events.c \
	clients/cli/grey.h \
	clients/cli/help.c \
	clients/cli/image.c \
	clients/cli/input.c clients/cli/input.h \
	clients/cli/json.h \
	clients/cli/meters.c \
	clients/cli/mosaic.c clients/cli/mosaic.h \
	clients/cli/native.c clients/cli/native.h \
	clients/cli/panel.c \
	clients/cli/parse.c \
	clients/cli/primitives.c \
	clients/cli/readings.c \
	clients/cli/reports.c \
	clients/cli/scene.c \
	clients/cli/session.c clients/cli/session.h \
	clients/cli/stream.c clients/cli/stream.h \
	clients/cli/tail.c \
	clients/cli/term.c \
	clients/cli/test-pattern.c \
	clients/cli/text.c \
	clients/cli/updater.c clients/cli/updater.h \
	clients/cli/watch.c \
	clients/cli/words.c clients/cli/words.h

cli_libs = clients/cli/libcli.a clients/table/libtable.a \
	clients/terminal/libterminal.a $(actions_libs)

bin_PROGRAMS += clients/cli/triplane
clients_cli_triplane_SOURCES = clients/cli/main.c
clients_cli_triplane_LDADD = $(cli_libs)

completionsdir = $(datadir)/bash-completion/completions
dist_completions_DATA = clients/cli/completion/triplane

EXTRA_DIST += tests/bench/command examples/dashboard.sh examples/demo.sh

unit_tests += tests/clients/cli/text
tests_clients_cli_text_LDADD = $(cli_libs) $(test_libs)

fuzzers += tests/fuzz/command_line
tests_fuzz_command_line_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_command_line_LDADD = $(cli_libs)
