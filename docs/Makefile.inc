# Every page under docs/man is built and installed.
man_sources = $(wildcard $(srcdir)/docs/man/*.scd)
if WITH_MAN
man_MANS += $(man_sources:$(srcdir)/%.scd=%)
CLEANFILES += $(man_MANS)
# automake writes a section's install rule only if it can see that the section is used.
man1_MANS =
man8_MANS =
endif

docs/man/%: docs/man/%.scd
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SCDOC) <$< >$@.tmp && mv $@.tmp $@

EXTRA_DIST += $(wildcard $(srcdir)/docs/*.md $(srcdir)/docs/internals/*.md \
	$(srcdir)/docs/images/*) $(man_sources)
