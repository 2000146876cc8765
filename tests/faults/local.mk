# Every I/O fails in turn. The interposer is also a module, for LD_PRELOAD and faults.py.
INTERPOSER_SOURCES = tests/faults/fault.c tests/faults/fault.h tests/faults/interposer.c

check_LTLIBRARIES += tests/faults/interposer.la
tests_faults_interposer_la_SOURCES = $(INTERPOSER_SOURCES) tests/faults/preload.c
tests_faults_interposer_la_CFLAGS = $(TEST_CFLAGS) -fvisibility=hidden
tests_faults_interposer_la_LDFLAGS = -module -avoid-version -shared -rpath $(abs_builddir)
tests_faults_interposer_la_LIBADD = -ldl
EXTRA_DIST += tests/faults/faults.py
