# Every I/O fails in turn. The interposer is also a module, for LD_PRELOAD and faults.py.
INTERPOSER_SOURCES = tests/faults/fault.c tests/faults/fault.h tests/faults/interposer.c

check_LTLIBRARIES += tests/faults/interposer.la
tests_faults_interposer_la_SOURCES = $(INTERPOSER_SOURCES) tests/faults/preload.c
tests_faults_interposer_la_CFLAGS = $(TEST_CFLAGS) -fvisibility=hidden
tests_faults_interposer_la_LDFLAGS = -module -avoid-version -shared -rpath $(abs_builddir)
tests_faults_interposer_la_LIBADD = -ldl
EXTRA_DIST += tests/faults/faults.py

# The scenarios, and what judges their outcome. A program that has its own kind of drive can use them.
SCENARIO_SOURCES = \
	tests/faults/aftermath.c tests/faults/aftermath.h tests/faults/campaign.c tests/faults/campaign.h \
	tests/faults/drive-kinds.c tests/faults/drive-kinds.h tests/faults/image.c tests/faults/image.h \
	tests/faults/outcome.c tests/faults/outcome.h tests/faults/player.c tests/faults/player.h \
	tests/faults/random-scenario.c tests/faults/scenario.h tests/faults/scenarios.c \
	tests/faults/seeds.h tests/faults/tree.c tests/faults/tree.h
check_LTLIBRARIES += tests/faults/libscenarios.la
tests_faults_libscenarios_la_SOURCES = $(SCENARIO_SOURCES) $(MACHINE_SOURCES) \
	tests/support/own-drives.c tests/support/own-drives.h
tests_faults_libscenarios_la_CFLAGS = $(TEST_CFLAGS)
SCENARIO_LIBS = tests/faults/libscenarios.la plugin/libdosplug.la $(GLIB_LIBS)

check_PROGRAMS += tests/faults/each-io tests/faults/full-disk
TESTS += tests/faults/each-io tests/faults/full-disk

tests_faults_each_io_SOURCES = tests/faults/each-io.c $(INTERPOSER_SOURCES)
tests_faults_each_io_CFLAGS = $(TEST_CFLAGS)
tests_faults_each_io_LDFLAGS = -no-install
tests_faults_each_io_LDADD = $(SCENARIO_LIBS) -ldl

tests_faults_full_disk_SOURCES = tests/faults/full-disk.c
tests_faults_full_disk_CFLAGS = $(TEST_CFLAGS)
tests_faults_full_disk_LDFLAGS = -no-install
tests_faults_full_disk_LDADD = $(SCENARIO_LIBS)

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

# A guest's block driver, played through the ABI: its sectors wait, and its requests fail, in turn.
check_PROGRAMS += tests/faults/driver
TESTS += tests/faults/driver
tests_faults_driver_SOURCES = tests/faults/driver.c $(GUEST_DRIVER_SOURCES) $(MACHINE_SOURCES) \
	tests/faults/driver-script.c tests/faults/driver-script.h \
	tests/faults/fat-tree.c tests/faults/fat-tree.h
tests_faults_driver_CFLAGS = $(TEST_CFLAGS) -Wno-missing-field-initializers
tests_faults_driver_LDFLAGS = -no-install
tests_faults_driver_LDADD = plugin/libdosplug.la $(GLIB_LIBS) -ldl
