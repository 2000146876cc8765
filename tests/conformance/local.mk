# The probes. Those of this folder are scored by tests/command/conformance.sh.
TESTS += tests/conformance/kernels.sh tests/conformance/more.sh
EXTRA_DIST += tests/conformance
