# The way in: fast paths, the dispatcher, and calls out to guest code.
core_libcore_la_SOURCES += \
	core/entry/call-out.c core/entry/call-out.h \
	core/entry/dispatch.c core/entry/dispatch.h \
	core/entry/fast.c core/entry/fast.h \
	core/entry/instance.c core/entry/instance.h \
	core/entry/paused-calls.c core/entry/paused-calls.h \
	core/entry/prefetch.c \
	core/entry/service.c core/entry/service.h \
	core/entry/watchdog.c core/entry/watchdog.h
