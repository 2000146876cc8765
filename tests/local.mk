# A host with no CPU, which tests, fuzz targets and benchmarks share.
MACHINE_SOURCES = \
	tests/support/machine.c tests/support/machine.h tests/support/scratch.c tests/support/scratch.h
SCENE_SOURCES = tests/support/scene.c tests/support/scene.h
GUEST_DRIVER_SOURCES = tests/support/guest-driver.c tests/support/guest-driver.h

# Each folder of tests has its own list.
if HAVE_TEST_TOOLS
include tests/hostfs/local.mk
include tests/abi/local.mk
include tests/command/local.mk
include tests/shell/local.mk
include tests/conformance/local.mk
include tests/drivers/local.mk
include tests/emulators/local.mk
include tests/regression/local.mk
include tests/state/local.mk
include tests/faults/local.mk
include tests/model/local.mk
include tests/fuzz/local.mk
include tests/compat/local.mk
else
check-local:
	@echo "The tests need Criterion and bcc: install them and configure again." >&2; exit 1
endif

include tests/bench/local.mk
