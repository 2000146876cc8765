# One make for the whole tree. Each folder's local.mk adds to the lists that start here.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir) -I$(top_srcdir)/plugin -I$(top_builddir) $(GLIB_CFLAGS)
AM_CFLAGS = -std=c11 -fvisibility=hidden $(WARNING_CFLAGS)
TEST_CFLAGS = -std=c11 -Wall -Wextra $(CRITERION_CFLAGS)

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
lib_LTLIBRARIES =
pkglib_LTLIBRARIES =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
include_HEADERS =
pkgdata_DATA =
dist_pkgdata_DATA =
noinst_DATA =
check_DATA =
dist_man_MANS =
dist_doc_DATA = README.md LICENSE
TESTS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =

.PHONY: bench bench-programs check-docs docs fuzzers

include hostfs/local.mk
include core/local.mk
include plugin/local.mk
include hosts/local.mk
include cli/local.mk
include dos/local.mk
include docs/local.mk
include tests/local.mk
