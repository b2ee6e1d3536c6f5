# systemd and udev search these under /usr and /usr/local alike, whatever libdir is.
unitdir = $(prefix)/lib/systemd/system
sysusersdir = $(prefix)/lib/sysusers.d
udevrulesdir = $(prefix)/lib/udev/rules.d

services = systemd/triplane.service systemd/triplane-status.service \
	systemd/triplane-lcdproc.service
if WITH_WEB
services += systemd/triplane-web.service
endif
if WITH_MQTT
services += systemd/triplane-mqtt.service
endif

unit_DATA = $(services) systemd/triplane.socket
sysusers_DATA = systemd/triplane.conf
udevrules_DATA = systemd/60-triplane.rules

systemd/%.service: systemd/%.service.in systemd/sandbox.conf Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && sed -e 's|[@]bindir@|$(bindir)|' \
		-e 's|[@]sysconfdir@|$(sysconfdir)|' \
		-e '/^[@]sandbox@/{r $(srcdir)/systemd/sandbox.conf' -e 'd;}' $< >$@

systemd/triplane.conf: systemd/triplane.sysusers
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cat $< >$@

CLEANFILES += $(services) $(sysusers_DATA)
EXTRA_DIST += $(wildcard $(srcdir)/systemd/*.service.in) systemd/sandbox.conf \
	systemd/triplane.socket systemd/triplane.sysusers systemd/60-triplane.rules

# The packages that install all this, and their test.
EXTRA_DIST += debian tests/service
