# The console and the other character devices.
core_libcore_la_SOURCES += \
	core/console/bios-keyboard.c core/console/bios-keyboard.h \
	core/console/console.c core/console/console.h \
	core/console/devices.c core/console/devices.h \
	core/console/input.c core/console/input.h \
	core/console/line-editor.c core/console/line-editor.h \
	core/console/output.c core/console/output.h
