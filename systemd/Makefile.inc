# systemd and udev search these under /usr and /usr/local alike, whatever libdir is.
unitdir = $(prefix)/lib/systemd/system
sysusersdir = $(prefix)/lib/sysusers.d
udevrulesdir = $(prefix)/lib/udev/rules.d

services = systemd/triplane.service systemd/triplane-status.service systemd/triplane-tiles.service \
	systemd/triplane-lcdproc.service
if WITH_WEB
services += systemd/triplane-web.service systemd/triplane-webhook.service
endif
if WITH_MQTT
services += systemd/triplane-mqtt.service
endif
sysusers = systemd/triplane.conf
if WITH_COLLECT
services += systemd/triplane-collect.service
sysusers += systemd/triplane-collect.conf
endif

templates = $(services:.service=@.service)
plain_units = systemd/triplane.socket systemd/triplane@.socket \
	systemd/triplane-console.socket
generated_units = $(services) $(templates) systemd/triplane-console@.service

unit_DATA = $(generated_units) $(plain_units)
sysusers_DATA = $(sysusers)
udevrules_DATA = systemd/60-triplane.rules

fill_unit = $(MKDIR_P) $(@D) && sed <$< >$@ -e 's|[@]bindir@|$(bindir)|' \
	-e 's|[@]sysconfdir@|$(sysconfdir)|' \
	-e '/^[@]sandbox@/{r $(srcdir)/systemd/sandbox.conf' -e 'd;}'

# Each source gives the unit for the first panel, and a template for the named panels.
systemd/%.service: systemd/%.service.in systemd/sandbox.conf Makefile
	$(AM_V_GEN)$(fill_unit) -e '/^[@]named@/d' -e 's/[@]\(instance\|of\|config\)@//' \
		-e 's|[@]socket@|/run/triplane/triplane.sock|'

systemd/%@.service: systemd/%.service.in systemd/sandbox.conf Makefile
	$(AM_V_GEN)$(fill_unit) -e 's/^[@]named@//' -e 's/[@]instance@/@%i/' -e 's/[@]of@/ (%i)/' \
		-e 's|[@]config@| --config $(sysconfdir)/triplane/%i.conf|' \
		-e 's|[@]socket@|/run/triplane/%i.sock|'

systemd/%.conf: systemd/%.sysusers
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cat $< >$@

CLEANFILES += $(generated_units) $(sysusers_DATA)
EXTRA_DIST += $(wildcard $(srcdir)/systemd/*.service.in) systemd/sandbox.conf \
	$(plain_units) systemd/triplane.sysusers systemd/triplane-collect.sysusers \
	systemd/60-triplane.rules

# The packages that install all this, and their tests.
EXTRA_DIST += debian tests/service tests/install
