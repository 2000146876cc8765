# Each target is a libFuzzer program with --enable-fuzzers, and otherwise a test of its corpus.
FUZZ_TARGETS = tests/fuzz/calls tests/fuzz/loader tests/fuzz/fat tests/fuzz/paths tests/fuzz/traces
FUZZ_TARGETS += tests/fuzz/state
check_PROGRAMS += $(FUZZ_TARGETS)
EXTRA_DIST += tests/fuzz/run tests/fuzz/corpus

if FUZZERS
FUZZ_MAIN =
FUZZ_LINK = -no-install -fsanitize=fuzzer
else
FUZZ_MAIN = tests/fuzz/replay.c
FUZZ_LINK = -no-install
TESTS += $(FUZZ_TARGETS)
endif
FUZZ_CFLAGS = $(TEST_CFLAGS) -DCORPUS='"$(abs_srcdir)/tests/fuzz/corpus"'

tests_fuzz_calls_SOURCES = tests/fuzz/calls.c $(MACHINE_SOURCES) $(FUZZ_MAIN)
tests_fuzz_calls_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_calls_LDFLAGS = $(FUZZ_LINK)
tests_fuzz_calls_LDADD = plugin/libdosplug.la $(GLIB_LIBS)

tests_fuzz_loader_SOURCES = tests/fuzz/loader.c $(MACHINE_SOURCES) $(FUZZ_MAIN)
tests_fuzz_loader_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_loader_LDFLAGS = $(FUZZ_LINK)
tests_fuzz_loader_LDADD = plugin/libdosplug.la $(GLIB_LIBS)

tests_fuzz_fat_SOURCES = tests/fuzz/fat.c $(FUZZ_MAIN)
tests_fuzz_fat_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_fat_LDFLAGS = $(FUZZ_LINK)
tests_fuzz_fat_LDADD = hostfs/libhostfs.la $(GLIB_LIBS)

tests_fuzz_paths_SOURCES = tests/fuzz/paths.c tests/support/scratch.c $(FUZZ_MAIN)
tests_fuzz_paths_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_paths_LDFLAGS = $(FUZZ_LINK)
tests_fuzz_paths_LDADD = hostfs/libhostfs.la $(GLIB_LIBS)

tests_fuzz_state_SOURCES = tests/fuzz/state.c hostfs/saved/packing.c $(SCENE_SOURCES) \
	$(MACHINE_SOURCES) $(FUZZ_MAIN)
tests_fuzz_state_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_state_LDFLAGS = $(FUZZ_LINK)
tests_fuzz_state_LDADD = plugin/libdosplug.la $(GLIB_LIBS)

tests_fuzz_traces_SOURCES = tests/fuzz/traces.c $(FUZZ_MAIN)
tests_fuzz_traces_CFLAGS = $(FUZZ_CFLAGS)
tests_fuzz_traces_LDFLAGS = $(FUZZ_LINK)
tests_fuzz_traces_LDADD = cli/regression/libregression.la
EXTRA_tests_fuzz_traces_DEPENDENCIES = plugin/libdosplug.la

fuzzers: $(FUZZ_TARGETS)
