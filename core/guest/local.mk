# The guest's registers, memory and stack.
core_libcore_la_SOURCES += \
	core/guest/builder.h \
	core/guest/guest.c core/guest/guest.h \
	core/guest/layouts.h \
	core/guest/registers.h \
	core/guest/stack.c core/guest/stack.h
