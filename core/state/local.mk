core_libcore_la_SOURCES += \
	core/state/calls.c \
	core/state/console.c \
	core/state/drives.c \
	core/state/files.c \
	core/state/instance-rows.c \
	core/state/machine.c \
	core/state/personalities.c \
	core/state/rows.c core/state/rows.h \
	core/state/snapshot.h \
	core/state/state.c core/state/state.h \
	core/state/units.c
