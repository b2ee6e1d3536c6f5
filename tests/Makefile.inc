check_LIBRARIES += tests/libsupport.a
tests_libsupport_a_SOURCES = tests/support/main.c tests/support/suite.h tests/support/random.h

# What every Check suite links, after the code it tests.
test_libs = tests/libsupport.a common/libcommon.a $(UNISTRING_LIBS) $(CHECK_LIBS)

if WITH_CHECK
check_PROGRAMS += $(unit_tests) $(test_drivers)
TESTS = $(unit_tests)
endif
AM_TESTS_ENVIRONMENT = export TRIPLANE_SOURCE='$(abs_top_srcdir)' TRIPLANE_BUILD='$(abs_top_builddir)';

if WITH_FUZZERS
noinst_PROGRAMS += $(fuzzers)
endif

EXTRA_PROGRAMS = $(benchmarks)
CLEANFILES += $(benchmarks)
.PHONY: benchmarks fuzzers
benchmarks: $(benchmarks)
fuzzers: $(fuzzers)

# What runs more than one thread, for a build under ThreadSanitizer.
.PHONY: threaded
threaded: $(bin_PROGRAMS) tests/panel/thread $(test_drivers)

EXTRA_DIST += tests/bench/everyday.py tests/bench/run tests/e2e tests/fuzz/run tests/fuzz/seeds
dist-hook:
	find $(distdir) -name __pycache__ -prune -exec rm -rf {} +
