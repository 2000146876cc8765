# File control blocks.
core_libcore_la_SOURCES += \
	core/fcb/fcb-directory.c \
	core/fcb/fcb-records.c \
	core/fcb/fcb-slots.c \
	core/fcb/fcb.c core/fcb/fcb.h
