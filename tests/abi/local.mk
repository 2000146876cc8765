# The library through its public ABI, with no CPU; and the personalities through the command.
ABI_TESTS = tests/abi/abi tests/abi/reloading tests/abi/threads
check_PROGRAMS += $(ABI_TESTS)
TESTS += $(ABI_TESTS) tests/abi/test_outside.py
EXTRA_DIST += tests/abi/fixtures tests/abi/swapper.asm tests/abi/test_outside.py

tests_abi_abi_SOURCES = tests/abi/buffering.c tests/abi/console.c tests/abi/devices.c \
	tests/abi/disks.c tests/abi/fast.c tests/abi/faults.c tests/abi/handlers.c \
	tests/abi/instance.c tests/abi/limits.c tests/abi/long-names.c tests/abi/memory.c \
	tests/abi/network.c tests/abi/patches.c tests/abi/personalities.c tests/abi/personality-files.c \
	tests/abi/service.c tests/abi/swapping.c tests/abi/tables.c tests/abi/kernels.c \
	tests/abi/ansi.c tests/abi/cdrom.c tests/abi/multitasking.c \
	tests/abi/fat32.c tests/abi/own-drives.c tests/support/own-drives.c tests/support/own-drives.h \
	tests/support/guest.c tests/support/guest.h $(MACHINE_SOURCES)
tests_abi_abi_SOURCES += tests/abi/host-devices.c tests/abi/state.c $(SCENE_SOURCES)
tests_abi_abi_SOURCES += tests/abi/identity.c tests/abi/sharing.c
tests_abi_abi_SOURCES += tests/abi/losses.c tests/abi/ram-disk.c
tests_abi_abi_SOURCES += tests/abi/call-outs.c tests/abi/multiplex.c $(GUEST_DRIVER_SOURCES)
tests_abi_abi_CFLAGS = $(TEST_CFLAGS) -Wno-missing-field-initializers \
	-DFIXTURES='"$(abs_srcdir)/tests/abi/fixtures"'
tests_abi_abi_LDFLAGS = -no-install
tests_abi_abi_LDADD = plugin/libdosplug.la $(GLIB_LIBS) $(CRITERION_LIBS)

tests_abi_reloading_SOURCES = tests/abi/reloading.c
tests_abi_reloading_CFLAGS = $(TEST_CFLAGS) -Wno-missing-field-initializers \
	-DLIBRARY='"$(abs_builddir)/plugin/.libs/libdosplug.so.0"'
tests_abi_reloading_LDADD = $(CRITERION_LIBS)

tests_abi_threads_SOURCES = tests/abi/threads.c $(MACHINE_SOURCES)
tests_abi_threads_CFLAGS = $(TEST_CFLAGS) -Wno-missing-field-initializers -pthread
tests_abi_threads_LDFLAGS = -no-install
tests_abi_threads_LDADD = plugin/libdosplug.la $(GLIB_LIBS)
