# What was built against the first release keeps working.
check_PROGRAMS += tests/compat/first-host
TESTS += tests/compat/first-host
tests_compat_first_host_CPPFLAGS = -I$(srcdir)/tests/compat/baseline \
	-DLIBRARY='"$(abs_builddir)/plugin/.libs/libdosplug.so.0"'
tests_compat_first_host_SOURCES = tests/compat/first-host.c
tests_compat_first_host_CFLAGS = $(TEST_CFLAGS)
tests_compat_first_host_LDADD = $(CRITERION_LIBS)
EXTRA_DIST += tests/compat/baseline
