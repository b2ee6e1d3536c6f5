web_page = $(addprefix clients/web/page/,icon.svg index.html lcd.js page.js style.css)
EXTRA_DIST += $(web_page)

if WITH_WEB
bin_PROGRAMS += clients/web/triplane-web
clients_web_triplane_web_SOURCES = \
	clients/web/assets.c clients/web/assets.h \
	clients/web/describe.c clients/web/describe.h \
	clients/web/feed.c clients/web/feed.h \
	clients/web/hosts.c clients/web/hosts.h \
	clients/web/http.c clients/web/http.h \
	clients/web/main.c \
	clients/web/monitor.c clients/web/monitor.h
clients_web_triplane_web_LDADD = clients/common/libprogram.a clients/widgets/libwidgets.a \
	clients/image/libimage.a clients/common/liblink.a clients/lib/libtriplane.la \
	common/libcommon.a $(UV_LIBS) $(MICROHTTPD_LIBS) $(JANSSON_LIBS) $(PNG_LIBS) \
	$(UNISTRING_LIBS) -lm

BUILT_SOURCES += clients/web/page.inc
CLEANFILES += clients/web/page.inc
clients/web/assets.$(OBJEXT): clients/web/page.inc
clients/web/page.inc: $(web_page)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && for file in $^; do \
		echo "static const unsigned char $$(basename "$$file" | tr . _)[] = {" && \
		od -An -v -tu1 "$$file" | sed 's/[0-9][0-9]*/&,/g' && echo '};'; \
	done >$@.tmp && mv $@.tmp $@

unit_tests += tests/clients/web/web
tests_clients_web_web_SOURCES = tests/clients/web/web.c clients/web/feed.c clients/web/hosts.c
tests_clients_web_web_LDADD = $(JANSSON_LIBS) $(test_libs)

fuzzers += tests/fuzz/web-host
tests_fuzz_web_host_SOURCES = tests/fuzz/web-host.c clients/web/hosts.c
tests_fuzz_web_host_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_web_host_LDADD = common/libcommon.a $(UNISTRING_LIBS)
endif
