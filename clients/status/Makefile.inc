noinst_LIBRARIES += clients/status/libstatus.a
clients_status_libstatus_a_SOURCES = \
	clients/status/addresses.c clients/status/addresses.h \
	clients/status/display.c clients/status/display.h \
	clients/status/kernel.c clients/status/kernel.h \
	clients/status/machine.c clients/status/machine.h \
	clients/status/options.c clients/status/options.h \
	clients/status/pages.c clients/status/pages.h \
	clients/status/sensor.c clients/status/sensor.h \
	clients/status/tiles.c clients/status/tiles.h

bin_PROGRAMS += clients/status/triplane-status
clients_status_triplane_status_SOURCES = clients/status/main.c
clients_status_triplane_status_LDADD = clients/status/libstatus.a clients/common/libprogram.a \
	$(widgets_libs) clients/common/liblink.a clients/lib/libtriplane.la common/libcommon.a \
	$(UNISTRING_LIBS) $(UV_LIBS)

unit_tests += tests/clients/status/readings
tests_clients_status_readings_LDADD = clients/status/libstatus.a $(widgets_libs) \
	clients/lib/libtriplane.la $(test_libs)

fuzzers += tests/fuzz/status
tests_fuzz_status_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_status_LDADD = clients/status/libstatus.a -lm
