# Open files: handles, the cache, sharing modes and locks.
hostfs_libhostfs_la_SOURCES += \
	hostfs/files/cache.c \
	hostfs/files/coherence.c \
	hostfs/files/file.c hostfs/files/file.h \
	hostfs/files/former.c hostfs/files/former.h \
	hostfs/files/locks.c \
	hostfs/files/loss.c \
	hostfs/files/os-locks.c hostfs/files/os-locks.h \
	hostfs/files/share.c hostfs/files/share.h \
	hostfs/files/stores.c \
	hostfs/files/window.h
