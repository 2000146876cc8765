# The DOS itself.
noinst_LTLIBRARIES += core/libcore.la
core_libcore_la_SOURCES = \
	core/bios-keyboard.c core/bios-keyboard.h core/calls.c core/calls.def core/calls.h \
	core/clock.c core/clock.h core/console.c core/console.h core/countries.c core/country.c \
	core/country.h core/critical.c core/critical.h core/devices.c core/devices.h \
	core/directories.c core/directories.h core/disk.c core/disk.h core/dispatch.c core/dispatch.h \
	core/dos.c core/dos.h core/dpb.c core/dpb.h core/drives.c core/drives.h core/entries.c \
	core/entries.h core/errors.c core/errors.h core/exec.c core/exec.h core/fast.c core/fast.h \
	core/fcb-entries.c core/fcb-records.c core/fcb.c core/fcb.h core/fields.c core/fields.h \
	core/files.c core/files.h core/guest.c core/guest.h core/handles.c core/handles.h \
	core/input.c core/input.h core/inputs.c core/ioctl.c core/kernel.c core/kernel.h \
	core/launch.c core/launch.h core/layouts.h core/line-editor.c core/line-editor.h \
	core/loader.c core/loader.h core/long-names.c core/long-paths.c core/long-paths.h \
	core/long-search.c core/long-search.h core/memory.c core/memory.h core/multiplex.c \
	core/names.c core/names.h core/network.c core/network.h core/observer.h core/open.c \
	core/open.h core/output.c core/output.h core/paths.c core/paths.h core/personality.c \
	core/personality.h core/profiles.c core/psp.c core/psp.h core/quirks.def core/record.h \
	core/registers.h core/search.c core/search.h core/sectors.c core/service.c core/service.h \
	core/sharing.c core/sharing.h core/sniff.c core/sniff.h core/stack.c core/stack.h \
	core/stubs.c core/suspend.c core/suspend.h core/swap.c core/swap.h core/system.c \
	core/tables.c core/tables.h core/terminate.c core/terminate.h core/transfer.c
