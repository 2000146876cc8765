# A drive with no disk in it.
hostfs_libhostfs_la_SOURCES += \
	hostfs/empty/empty.c hostfs/empty/empty.h
