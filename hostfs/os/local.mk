# The calls that POSIX lacks, each with a fallback.
hostfs_libhostfs_la_SOURCES += \
	hostfs/os/attributes.c \
	hostfs/os/files.c \
	hostfs/os/locks.c \
	hostfs/os/os.h \
	hostfs/os/watcher.c
