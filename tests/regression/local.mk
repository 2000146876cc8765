# Tracing, diff, test, replay and conform, as a user runs them.
REGRESSION_TESTS = \
	tests/regression/test_boot.py tests/regression/test_cause.py tests/regression/test_compare.py \
	tests/regression/test_conform.py tests/regression/test_diff.py tests/regression/test_replay.py \
	tests/regression/test_suite.py tests/regression/test_trace.py
TESTS += $(REGRESSION_TESTS)
EXTRA_DIST += $(REGRESSION_TESTS) tests/regression/regression.py tests/regression/fixtures \
	tests/regression/tiny-dos.asm
