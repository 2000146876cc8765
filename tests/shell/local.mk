# COMMAND.COM.
SHELL_TESTS = tests/shell/recorded.sh
TESTS += $(SHELL_TESTS)
EXTRA_DIST += $(SHELL_TESTS) tests/shell/cases.txt tests/shell/score tests/shell/tools.asm
