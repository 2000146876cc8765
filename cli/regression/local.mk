# diff, test and replay. All but the command lines is a library, which the fuzz target links too.
noinst_LTLIBRARIES += cli/regression/libregression.la
cli_regression_libregression_la_SOURCES = \
	cli/regression/accept.c cli/regression/accept.h \
	cli/regression/addresses.c cli/regression/addresses.h \
	cli/regression/align.c cli/regression/align.h \
	cli/regression/common.c cli/regression/common.h \
	cli/regression/compare.c cli/regression/compare.h \
	cli/regression/diff.c cli/regression/diff.h \
	cli/regression/listing.c cli/regression/listing.h \
	cli/regression/machine.c cli/regression/machine.h \
	cli/regression/mirror.c cli/regression/mirror.h \
	cli/regression/outcome.c cli/regression/outcome.h \
	cli/regression/parser.c cli/regression/parser.h \
	cli/regression/player.c cli/regression/player.h \
	cli/regression/private.c cli/regression/private.h \
	cli/regression/reader.c cli/regression/reader.h \
	cli/regression/record.c cli/regression/record.h \
	cli/regression/replay.c cli/regression/replay.h \
	cli/regression/report.c cli/regression/report.h \
	cli/regression/results.c cli/regression/results.h \
	cli/regression/scratch.c cli/regression/scratch.h \
	cli/regression/sections.c cli/regression/sections.h \
	cli/regression/side.c cli/regression/side.h \
	cli/regression/suite.c cli/regression/suite.h \
	cli/regression/translation.c cli/regression/translation.h \
	cli/regression/window.c cli/regression/window.h \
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
