# Features drawn together at random, against a plain model.
check_PROGRAMS += tests/model/model
TESTS += tests/model/model
tests_model_model_SOURCES = \
	tests/model/compare.c tests/model/disks.c tests/model/draw.c tests/model/host-steps.c \
	tests/model/main.c tests/model/name-steps.c tests/model/open-steps.c tests/model/paths.c \
	tests/model/rules.c tests/model/runs.c tests/model/state-steps.c tests/model/trace.c \
	tests/model/transfer-steps.c tests/model/tree.c tests/model/tree.h tests/model/world.h \
	tests/support/own-drives.c tests/support/own-drives.h \
	tests/support/guest.c tests/support/guest.h $(MACHINE_SOURCES)
tests_model_model_CFLAGS = $(TEST_CFLAGS) -Wno-missing-field-initializers
tests_model_model_LDFLAGS = -no-install
tests_model_model_LDADD = plugin/libdosplug.la $(GLIB_LIBS) $(CRITERION_LIBS)
