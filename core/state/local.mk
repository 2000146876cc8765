core_libcore_la_SOURCES += \
	core/state/instance-rows.c \
	core/state/rows.c core/state/rows.h \
	core/state/saved-calls.c \
	core/state/saved-console.c \
	core/state/saved-drives.c \
	core/state/saved-files.c \
	core/state/saved-host.c \
	core/state/saved-personalities.c \
	core/state/saved-units.c \
	core/state/snapshot.h \
	core/state/state.c core/state/state.h
