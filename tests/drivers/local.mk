# Drivers and a redirector of our own, in guest memory.
TESTS += tests/drivers/test_drivers.py
EXTRA_DIST += tests/drivers/test_drivers.py tests/drivers/driver.inc tests/drivers/loop.asm \
	tests/drivers/ramdisk.asm tests/drivers/redirector.inc
