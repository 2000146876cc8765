# The way in: fast paths, the dispatcher, and calls out to guest code.
core_libcore_la_SOURCES += \
	core/entry/critical.c core/entry/critical.h \
	core/entry/dispatch.c core/entry/dispatch.h \
	core/entry/enter-guest.c core/entry/enter-guest.h \
	core/entry/fast.c core/entry/fast.h \
	core/entry/instance.c core/entry/instance.h \
	core/entry/paused-calls.c core/entry/paused-calls.h \
	core/entry/prefetch.c \
	core/entry/service.c core/entry/service.h \
	core/entry/suspend.c core/entry/suspend.h \
	core/entry/watchdog.c core/entry/watchdog.h
