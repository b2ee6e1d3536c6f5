noinst_LIBRARIES += clients/cli/libcli.a
clients_cli_libcli_a_SOURCES = \
	clients/cli/batch.c clients/cli/batch.h \
	clients/cli/calibrate.c \
	clients/cli/commands.c clients/cli/commands.h \
	clients/cli/content.c clients/cli/content.h \
	clients/cli/csv.c clients/cli/csv.h \
	clients/cli/events.c \
	clients/cli/grey.h \
	clients/cli/help.c \
	clients/cli/history.c clients/cli/history.h \
	clients/cli/image.c \
	clients/cli/json.h \
	clients/cli/updater.c clients/cli/updater.h \
	clients/cli/meters.c \
	clients/cli/mosaic.c clients/cli/mosaic.h \
	clients/cli/native.c clients/cli/native.h \
	clients/cli/options.c clients/cli/options.h \
	clients/cli/panel.c \
	clients/cli/parse.c \
	clients/cli/primitives.c \
	clients/cli/readings.c \
	clients/cli/reports.c \
	clients/cli/scene.c \
	clients/cli/session.c clients/cli/session.h \
	clients/cli/surface.c clients/cli/surface.h \
	clients/cli/tail.c \
	clients/cli/term.c \
	clients/cli/test-pattern.c \
	clients/cli/text.c \
	clients/cli/watch.c \
	clients/cli/words.c clients/cli/words.h

cli_libs = clients/cli/libcli.a clients/terminal/libterminal.a clients/common/libprogram.a \
	$(widgets_libs) $(image_libs) clients/common/liblink.a clients/lib/libtriplane.la \
	common/libcommon.a $(JANSSON_LIBS) $(UNISTRING_LIBS)

bin_PROGRAMS += clients/cli/triplane
clients_cli_triplane_SOURCES = clients/cli/main.c
clients_cli_triplane_LDADD = $(cli_libs)

completionsdir = $(datadir)/bash-completion/completions
dist_completions_DATA = clients/cli/completion/triplane

EXTRA_DIST += tests/bench/command examples/dashboard.sh examples/demo.sh

unit_tests += tests/clients/cli/text
tests_clients_cli_text_LDADD = $(cli_libs) $(test_libs)

fuzzers += tests/fuzz/command_line tests/fuzz/csv tests/fuzz/graph_history
tests_fuzz_command_line_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_command_line_LDADD = $(cli_libs)
tests_fuzz_csv_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_csv_LDADD = $(cli_libs)
tests_fuzz_graph_history_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_graph_history_LDADD = $(cli_libs)
