# Drivers and a redirector of our own, in guest memory.
TESTS += tests/drivers/test_drivers.py tests/drivers/test_losses.py
EXTRA_DIST += tests/drivers/test_drivers.py tests/drivers/driver.inc tests/drivers/loop.asm \
	tests/drivers/ramdisk.asm tests/drivers/redirector.inc tests/drivers/test_losses.py
