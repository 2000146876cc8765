# Every I/O fails in turn. The interposer is also a module, for LD_PRELOAD and faults.py.
INTERPOSER_SOURCES = tests/faults/fault.c tests/faults/fault.h tests/faults/interposer.c

check_LTLIBRARIES += tests/faults/interposer.la
tests_faults_interposer_la_SOURCES = $(INTERPOSER_SOURCES) tests/faults/preload.c
tests_faults_interposer_la_CFLAGS = $(TEST_CFLAGS) -fvisibility=hidden
tests_faults_interposer_la_LDFLAGS = -module -avoid-version -shared -rpath $(abs_builddir)
tests_faults_interposer_la_LIBADD = -ldl
EXTRA_DIST += tests/faults/faults.py

# The copy-back of --dos boot=, with no QEMU.
check_PROGRAMS += tests/faults/copy-back
TESTS += tests/faults/copy-back
tests_faults_copy_back_SOURCES = $(INTERPOSER_SOURCES) \
	tests/faults/boot-rig.c tests/faults/boot-rig.h \
	tests/faults/copy-back-faults.c \
	tests/faults/copy-back.c \
	tests/support/scratch.c
tests_faults_copy_back_CFLAGS = $(TEST_CFLAGS)
tests_faults_copy_back_LDFLAGS = -export-dynamic
tests_faults_copy_back_LDADD = hosts/qemu/liblaunch.la hosts/external/liblauncher.la hosts/run/librun.la \
	$(CRITERION_LIBS)
