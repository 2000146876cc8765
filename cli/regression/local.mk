# diff, test, replay and conform. All but the command lines is a library, which is also fuzzed.
noinst_LTLIBRARIES += cli/regression/libregression.la
cli_regression_libregression_la_SOURCES = \
	cli/regression/common.c cli/regression/common.h \
	cli/regression/progress.c cli/regression/progress.h \
	cli/regression/sections.c cli/regression/sections.h \
	cli/regression/stop.c cli/regression/stop.h \
	cli/regression/cause/answers.c cli/regression/cause/answers.h \
	cli/regression/cause/cause.c cli/regression/cause/cause.h \
	cli/regression/cause/result-origin.c cli/regression/cause/result-origin.h \
	cli/regression/compare/accept.c cli/regression/compare/accept.h \
	cli/regression/compare/addresses.c cli/regression/compare/addresses.h \
	cli/regression/compare/align.c cli/regression/compare/align.h \
	cli/regression/compare/candidates.c cli/regression/compare/candidates.h \
	cli/regression/compare/compare.c cli/regression/compare/compare.h \
	cli/regression/compare/diff-summary.c cli/regression/compare/diff-summary.h \
	cli/regression/compare/difference.c cli/regression/compare/difference.h \
	cli/regression/compare/search-order.c cli/regression/compare/search-order.h \
	cli/regression/compare/lookahead.c cli/regression/compare/lookahead.h \
	cli/regression/compare/patterns.c cli/regression/compare/patterns.h \
	cli/regression/conform/baseline.c cli/regression/conform/baseline.h \
	cli/regression/conform/check-calls.c cli/regression/conform/check-calls.h \
	cli/regression/conform/dos-under-test.c cli/regression/conform/dos-under-test.h \
	cli/regression/conform/expected-values.c cli/regression/conform/expected-values.h \
	cli/regression/conform/probes.c cli/regression/conform/probes.h \
	cli/regression/conform/score.c cli/regression/conform/score.h \
	cli/regression/replay/player.c cli/regression/replay/player.h \
	cli/regression/replay/replay-cpu.c cli/regression/replay/replay-cpu.h \
	cli/regression/replay/replay.c cli/regression/replay/replay.h \
	cli/regression/replay/translation.c cli/regression/replay/translation.h \
	cli/regression/report/excerpt.c cli/regression/report/excerpt.h \
	cli/regression/report/file-diff.c cli/regression/report/file-diff.h \
	cli/regression/report/page.c cli/regression/report/page.h \
	cli/regression/report/report.c cli/regression/report/report.h \
	cli/regression/report/verdict.c cli/regression/report/verdict.h \
	cli/regression/sides/diff.c cli/regression/sides/diff.h \
	cli/regression/sides/equalize.c cli/regression/sides/equalize.h \
	cli/regression/sides/mirror.c cli/regression/sides/mirror.h \
	cli/regression/sides/private-copies.c cli/regression/sides/private-copies.h \
	cli/regression/sides/results.c cli/regression/sides/results.h \
	cli/regression/sides/scratch.c cli/regression/sides/scratch.h \
	cli/regression/sides/side.c cli/regression/sides/side.h \
	cli/regression/suites/outcome.c cli/regression/suites/outcome.h \
	cli/regression/suites/pool.c cli/regression/suites/pool.h \
	cli/regression/suites/suite.c cli/regression/suites/suite.h \
	cli/regression/traces/record.c cli/regression/traces/record.h \
	cli/regression/traces/trace-reader.c cli/regression/traces/trace-reader.h
cli_regression_libregression_la_LIBADD = hosts/run/librun.la $(GLIB_LIBS)

pkglibexec_PROGRAMS = cli/regression/dosplug-regression
cli_regression_dosplug_regression_SOURCES = \
	cli/regression/command-compare.c \
	cli/regression/command-conform.c \
	cli/regression/command-test.c \
	cli/regression/commands.h \
	cli/regression/main.c
cli_regression_dosplug_regression_LDADD = cli/regression/libregression.la

# The accept lists are copied into the build tree, where an uninstalled command looks for them.
ACCEPT_LISTS = \
	cli/regression/dosbox-0.74.accept cli/regression/dosbox-staging.accept \
	cli/regression/dosbox-x.accept
pkgdata_DATA += $(ACCEPT_LISTS)
EXTRA_DIST += cli/regression/lists
CLEANFILES += $(ACCEPT_LISTS)
$(ACCEPT_LISTS): cli/regression/lists/dosbox-0.74.accept cli/regression/lists/dosbox-staging.accept \
		cli/regression/lists/dosbox-x.accept
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp -f $(srcdir)/cli/regression/lists/$(@F) $@

# The probes, assembled, with every kernel's values.
PROBES = cli/regression/conformance
EXTRA_DIST += cli/regression/conform/gather-probes
.PHONY: probes install-probes uninstall-probes clean-probes
all-local: probes
install-data-local: install-probes
uninstall-local: uninstall-probes
clean-local: clean-probes

probes:
	$(AM_V_at)$(srcdir)/cli/regression/conform/gather-probes '$(NASM)' $(srcdir)/tests/conformance \
		$(PROBES)

install-probes: probes
	cd $(PROBES) && find . -type d | while read -r folder; do \
		$(MKDIR_P) "$(DESTDIR)$(pkgdatadir)/conformance/$$folder" && \
		find "$$folder" -maxdepth 1 -type f ! -name stamp -exec sh -c \
			'$(INSTALL_DATA) "$$@" "$$0"' "$(DESTDIR)$(pkgdatadir)/conformance/$$folder" {} + \
		|| exit; \
	done

uninstall-probes:
	rm -rf "$(DESTDIR)$(pkgdatadir)/conformance"

clean-probes:
	rm -rf $(PROBES)
