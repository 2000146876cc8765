# The call table and the personalities: data, and no handler.
core_libcore_la_SOURCES += \
	core/calls/calls.c core/calls/calls.def core/calls/calls.h \
	core/calls/error-rules.def core/calls/errors.c core/calls/errors.h \
	core/calls/fields.c core/calls/fields.h \
	core/calls/handlers.c \
	core/calls/personality.c core/calls/personality.h \
	core/calls/profiles.c \
	core/calls/quirks.def
