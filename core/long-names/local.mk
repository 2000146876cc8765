# The long-name calls, 71xxh.
core_libcore_la_SOURCES += \
	core/long-names/long-names.c \
	core/long-names/long-paths.c core/long-names/long-paths.h \
	core/long-names/long-search.c core/long-names/long-search.h
