# diff, test and replay. All but the command lines is a library, which the fuzz target links too.
noinst_LTLIBRARIES += cli/regression/libregression.la
cli_regression_libregression_la_SOURCES = \
	cli/regression/common.c cli/regression/common.h \
	cli/regression/sections.c cli/regression/sections.h \
	cli/regression/compare/accept.c cli/regression/compare/accept.h \
	cli/regression/compare/addresses.c cli/regression/compare/addresses.h \
	cli/regression/compare/align.c cli/regression/compare/align.h \
	cli/regression/compare/compare.c cli/regression/compare/compare.h \
	cli/regression/compare/listing.c cli/regression/compare/listing.h \
	cli/regression/compare/report.c cli/regression/compare/report.h \
	cli/regression/compare/window.c cli/regression/compare/window.h \
	cli/regression/replay/machine.c cli/regression/replay/machine.h \
	cli/regression/replay/player.c cli/regression/replay/player.h \
	cli/regression/replay/replay.c cli/regression/replay/replay.h \
	cli/regression/replay/translation.c cli/regression/replay/translation.h \
	cli/regression/sides/diff.c cli/regression/sides/diff.h \
	cli/regression/sides/mirror.c cli/regression/sides/mirror.h \
	cli/regression/sides/private.c cli/regression/sides/private.h \
	cli/regression/sides/results.c cli/regression/sides/results.h \
	cli/regression/sides/scratch.c cli/regression/sides/scratch.h \
	cli/regression/sides/side.c cli/regression/sides/side.h \
	cli/regression/suites/outcome.c cli/regression/suites/outcome.h \
	cli/regression/suites/suite.c cli/regression/suites/suite.h \
	cli/regression/traces/parser.c cli/regression/traces/parser.h \
	cli/regression/traces/reader.c cli/regression/traces/reader.h \
	cli/regression/traces/record.c cli/regression/traces/record.h \
	plugin/key-file.c plugin/key-file.h
cli_regression_libregression_la_CPPFLAGS = $(AM_CPPFLAGS) $(YAJL_CFLAGS)
cli_regression_libregression_la_LIBADD = hosts/libcommon.la $(GLIB_LIBS) $(YAJL_LIBS)

pkglibexec_PROGRAMS = cli/regression/dosplug-regression
cli_regression_dosplug_regression_SOURCES = \
	cli/regression/command-compare.c \
	cli/regression/command-test.c \
	cli/regression/commands.h \
	cli/regression/main.c
cli_regression_dosplug_regression_LDADD = cli/regression/libregression.la

# The accept list is copied into the build tree, where an uninstalled command looks for it.
pkgdata_DATA += cli/regression/dosbox-0.74.accept
EXTRA_DIST += cli/regression/lists/dosbox-0.74.accept
CLEANFILES += cli/regression/dosbox-0.74.accept
cli/regression/dosbox-0.74.accept: cli/regression/lists/dosbox-0.74.accept
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp -f $< $@
