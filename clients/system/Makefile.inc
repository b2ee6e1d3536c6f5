noinst_LIBRARIES += clients/system/libsystem.a
clients_system_libsystem_a_SOURCES = \
	clients/system/addresses.c clients/system/addresses.h \
	clients/system/disk.c \
	clients/system/kernel.c clients/system/kernel.h \
	clients/system/measure.c clients/system/measure.h \
	clients/system/probe.c clients/system/probe.h \
	clients/system/sensor.c clients/system/sensor.h

# Goes before liblink and libcommon.
system_libs = clients/system/libsystem.a -lm

unit_tests += tests/clients/system/probe
tests_clients_system_probe_LDADD = $(system_libs) clients/common/liblink.a $(test_libs)

fuzzers += tests/fuzz/status
tests_fuzz_status_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_status_LDADD = $(system_libs) common/libcommon.a
