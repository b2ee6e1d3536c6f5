noinst_LIBRARIES += daemon/config/libconfig.a
daemon_config_libconfig_a_SOURCES = \
	daemon/config/assign.c daemon/config/assign.h \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/numbers.c daemon/config/texts.c daemon/config/values.h \
	daemon/config/options.c daemon/config/options.h \
	daemon/config/settings.c daemon/config/settings.h

if WITH_MAN
man_MANS += daemon/config/triplane.conf.5
endif
EXTRA_DIST += daemon/config/manual.awk daemon/config/triplane.conf

daemon/config/triplane.conf.5: daemon/config/manual.awk docs/configuration.md
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(AWK) -f $^ | $(SCDOC) >$@.tmp && mv $@.tmp $@

# Installing never replaces a user's settings, and uninstalling removes only an untouched file.
example_config = $(srcdir)/daemon/config/triplane.conf
installed_config = $(DESTDIR)$(sysconfdir)/triplane/triplane.conf
.PHONY: install-config uninstall-config
install-data-local: install-config
uninstall-local: uninstall-config
install-config:
	$(MKDIR_P) '$(DESTDIR)$(sysconfdir)/triplane'
	test -e '$(installed_config)' || $(INSTALL_DATA) $(example_config) '$(installed_config)'
uninstall-config:
	if cmp -s $(example_config) '$(installed_config)'; then rm '$(installed_config)'; fi

config_libs = daemon/config/libconfig.a $(panel_libs)

unit_tests += tests/config/file tests/config/options tests/config/settings
tests_config_file_SOURCES = tests/config/file.c tests/config/parse.h
tests_config_file_LDADD = $(config_libs) $(test_libs)
tests_config_options_LDADD = $(config_libs) $(test_libs)
tests_config_settings_SOURCES = tests/config/settings.c tests/config/parse.h
tests_config_settings_LDADD = $(config_libs) $(test_libs)

fuzzers += tests/fuzz/config
tests_fuzz_config_LDADD = $(config_libs) common/libcommon.a $(UNISTRING_LIBS)
tests_fuzz_config_LDFLAGS = -fsanitize=fuzzer
