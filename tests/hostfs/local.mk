# The drives, through hostfs/fs.h; and then through the command.
check_PROGRAMS += tests/hostfs/drives
tests_hostfs_drives_SOURCES = \
	tests/hostfs/attributes.c tests/hostfs/changes.c tests/hostfs/confinement.c tests/hostfs/faults.c \
	tests/hostfs/images.c tests/hostfs/names.c tests/hostfs/overlay.c \
	tests/hostfs/rig.c tests/hostfs/rig.h tests/hostfs/sharing.c tests/hostfs/two-runs.c \
	tests/hostfs/aliases.c tests/hostfs/identity.c tests/hostfs/together.c \
	tests/hostfs/odd-images.c tests/hostfs/servers.c tests/hostfs/waiting.c \
	tests/support/own-drives.c tests/support/own-drives.h \
	tests/support/scratch.c tests/support/scratch.h
tests_hostfs_drives_CFLAGS = $(TEST_CFLAGS) -DFIXTURES='"$(abs_srcdir)/tests/hostfs/fixtures"'
tests_hostfs_drives_LDADD = hostfs/libhostfs.la $(GLIB_LIBS) $(CRITERION_LIBS)
TESTS += tests/hostfs/drives
EXTRA_DIST += tests/hostfs/fixtures

check_LTLIBRARIES += tests/hostfs/supplying.la
tests_hostfs_supplying_la_SOURCES = tests/hostfs/supplying.c \
	tests/support/own-drives.c tests/support/own-drives.h
tests_hostfs_supplying_la_CFLAGS = $(TEST_CFLAGS) \
	-DLIBRARY='"$(abs_builddir)/plugin/.libs/libdosplug.so.0"'
tests_hostfs_supplying_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS) -rpath $(abs_builddir)
tests_hostfs_supplying_la_LIBADD = $(GLIB_LIBS) -ldl

DRIVE_TESTS = tests/hostfs/conformance.sh tests/hostfs/shared-record.sh
TESTS += $(DRIVE_TESTS)
EXTRA_DIST += $(DRIVE_TESTS) tests/hostfs/run-probe.sh tests/hostfs/add.asm
