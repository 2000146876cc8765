# The binding extension, and the hosts that are other programs: DOSBox and QEMU.
check_PROGRAMS += tests/emulators/binding
tests_emulators_binding_SOURCES = tests/emulators/binding.c
tests_emulators_binding_CFLAGS = $(TEST_CFLAGS)
tests_emulators_binding_LDADD = plugin/libdosplug.la $(CRITERION_LIBS)

check_LTLIBRARIES += tests/emulators/disguise.la
tests_emulators_disguise_la_SOURCES = tests/emulators/disguise.c
tests_emulators_disguise_la_CFLAGS = $(TEST_CFLAGS)
tests_emulators_disguise_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS) -rpath /nowhere

EMULATOR_TESTS = \
	tests/emulators/test_conformance.py tests/emulators/test_own_dos.py \
	tests/emulators/test_processes.py tests/emulators/test_prompt.py \
	tests/emulators/test_starting.py tests/emulators/test_virtual_mode.py \
	tests/emulators/test_transports.py tests/emulators/test_whole_pc.py tests/emulators/test_window.py
TESTS += tests/emulators/binding $(EMULATOR_TESTS)
EXTRA_DIST += $(EMULATOR_TESTS) tests/emulators/emulators.py
