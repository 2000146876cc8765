# COMMAND.COM.
SHELL_TESTS = \
	tests/shell/recorded.sh tests/shell/test_commands.py tests/shell/test_running.py \
	tests/shell/test_keeping_data.py tests/shell/test_terminal.py
TESTS += $(SHELL_TESTS)
EXTRA_DIST += $(SHELL_TESTS) tests/shell/cases.txt tests/shell/score \
	tests/shell/README.md tests/shell/shell.py tests/shell/tools.asm
