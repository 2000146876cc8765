# The console and the other character devices.
core_libcore_la_SOURCES += \
	core/console/ansi-sequence.c core/console/ansi-sequence.h \
	core/console/ansi.c core/console/ansi.h \
	core/console/bios-console.h \
	core/console/bios-keyboard.c core/console/bios-keyboard.h \
	core/console/console.c core/console/console.h \
	core/console/device-io.c \
	core/console/devices.c core/console/devices.h \
	core/console/host-devices.c core/console/host-devices.h \
	core/console/idle.c \
	core/console/input.c core/console/input.h \
	core/console/key-macros.c core/console/key-macros.h \
	core/console/line-editor.c core/console/line-editor.h \
	core/console/output.c core/console/output.h \
	core/console/screen.c core/console/screen.h
