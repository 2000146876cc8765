# The command, as a user runs it.
COMMAND_TESTS = \
	tests/command/conformance.sh tests/command/installed.sh tests/command/test_command.py \
	tests/command/test_disks.py tests/command/test_meanings.py \
	tests/command/test_machine.py tests/command/test_building.py tests/command/test_habits.py tests/command/test_memory.py tests/command/test_screen.py \
	tests/command/test_streams.py tests/command/test_terminal.py
TESTS += $(COMMAND_TESTS)
EXTRA_DIST += $(COMMAND_TESTS) tests/command/fixtures/version-1.conf \
	tests/command/compiler.asm tests/command/guest.inc tests/command/support.py tests/command/words.c
