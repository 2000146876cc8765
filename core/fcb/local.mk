# File control blocks.
core_libcore_la_SOURCES += \
	core/fcb/fcb-cache.c \
	core/fcb/fcb-directory.c \
	core/fcb/fcb-parse.c core/fcb/fcb-parse.h \
	core/fcb/fcb-records.c \
	core/fcb/fcb.c core/fcb/fcb.h
