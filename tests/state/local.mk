# Whole runs that are stopped and restored. tests/abi/state.c has the rest of saved states.
check_PROGRAMS += tests/state/relay tests/state/record
TESTS += tests/state/test_relay.py
EXTRA_DIST += tests/state/story.asm tests/state/test_relay.py

tests_state_relay_SOURCES = tests/state/relay.c
tests_state_relay_CFLAGS = $(TEST_CFLAGS)
tests_state_relay_LDFLAGS = -no-install
tests_state_relay_LDADD = plugin/libdosplug.la $(GLIB_LIBS) -lx86emu

tests_state_record_SOURCES = tests/state/record.c $(SCENE_SOURCES) $(MACHINE_SOURCES)
tests_state_record_CFLAGS = $(TEST_CFLAGS)
tests_state_record_LDFLAGS = -no-install
tests_state_record_LDADD = plugin/libdosplug.la $(GLIB_LIBS)
