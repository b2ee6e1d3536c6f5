# One non-recursive build. Each folder's Makefile.inc adds its own targets and its tests.

ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -include config.h -I$(top_srcdir) -I$(top_srcdir)/clients/lib \
	-I$(top_srcdir)/protocol \
	-DSYSCONFDIR='"$(sysconfdir)"' -DDATADIR='"$(datadir)"' $(library_cflags)
library_cflags = \
	$(UV_CFLAGS) $(FREETYPE_CFLAGS) $(ZLIB_CFLAGS) $(SYSTEMD_CFLAGS) \
	$(EVDEV_CFLAGS) $(GPIOD_CFLAGS) $(PNG_CFLAGS) $(JPEG_CFLAGS) $(EXIF_CFLAGS) \
	$(QRENCODE_CFLAGS) $(JANSSON_CFLAGS) $(MICROHTTPD_CFLAGS) $(MOSQUITTO_CFLAGS) \
	$(OPENSSL_CFLAGS) $(FRIBIDI_CFLAGS) $(HARFBUZZ_CFLAGS) $(DRM_CFLAGS) $(VTERM_CFLAGS) \
	$(WEBP_CFLAGS) $(PCRE_CFLAGS) $(CURL_CFLAGS) $(CHECK_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)

bin_PROGRAMS =
noinst_PROGRAMS =
noinst_LIBRARIES =
noinst_LTLIBRARIES =
check_LIBRARIES =
check_PROGRAMS =
man_MANS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = LICENSE README.md run

# Check suites, programs that the end-to-end tests run, libFuzzer targets and benchmarks.
# tests/Makefile.inc says when each is built.
unit_tests =
test_drivers =
fuzzers =
benchmarks =

include common/Makefile.inc
include protocol/Makefile.inc
include daemon/draw/Makefile.inc
include daemon/fonts/Makefile.inc
include daemon/text/Makefile.inc
include daemon/sim/Makefile.inc
include daemon/sim/sed1335/Makefile.inc
include daemon/sim/st7920/Makefile.inc
include daemon/sim/cog/Makefile.inc
include daemon/sim/epaper/Makefile.inc
include daemon/bus/Makefile.inc
include daemon/panel/Makefile.inc
include daemon/controllers/sed1335/Makefile.inc
include daemon/controllers/st7920/Makefile.inc
include daemon/controllers/cog/Makefile.inc
include daemon/controllers/epaper/Makefile.inc
include daemon/controllers/kernel/Makefile.inc
include daemon/input/Makefile.inc
include daemon/config/Makefile.inc
include daemon/server/Makefile.inc
include daemon/Makefile.inc
include clients/lib/Makefile.inc
include clients/common/Makefile.inc
include clients/image/Makefile.inc
include clients/widgets/Makefile.inc
include clients/actions/Makefile.inc
include clients/table/Makefile.inc
include clients/terminal/Makefile.inc
include clients/sources/Makefile.inc
include clients/cli/Makefile.inc
include clients/tiles/Makefile.inc
include clients/system/Makefile.inc
include clients/status/Makefile.inc
include clients/collect/Makefile.inc
include clients/web/Makefile.inc
include clients/lcdproc/Makefile.inc
include clients/mqtt/Makefile.inc
include clients/webhook/Makefile.inc
include clients/python/Makefile.inc
include systemd/Makefile.inc
include docs/Makefile.inc
include examples/Makefile.inc
include tests/pi/Makefile.inc
include tests/Makefile.inc

.PHONY: print-lint-flags
print-lint-flags: $(BUILT_SOURCES)
	@echo -I$(abs_top_builddir) -I$(abs_top_srcdir) -I$(abs_top_srcdir)/clients/lib \
		-I$(abs_top_srcdir)/protocol -include config.h '-DSYSCONFDIR="" -DDATADIR=""' \
		$(library_cflags) $(AM_CFLAGS)
