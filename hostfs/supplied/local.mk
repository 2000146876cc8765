# Drives that the host supplies, through dosplug-drive.h.
hostfs_libhostfs_la_SOURCES += \
	hostfs/supplied/errors.c \
	hostfs/supplied/parts.h \
	hostfs/supplied/supplied-disk.c \
	hostfs/supplied/supplied-file.c \
	hostfs/supplied/supplied.c hostfs/supplied/supplied.h
