# The OS's files and times, and the calls that POSIX lacks, each with a fallback.
hostfs_libhostfs_la_SOURCES += \
	hostfs/os/attributes.c \
	hostfs/os/files.c \
	hostfs/os/holes.c \
	hostfs/os/io.c hostfs/os/io.h \
	hostfs/os/locks.c \
	hostfs/os/os.h \
	hostfs/os/space.c hostfs/os/space.h \
	hostfs/os/path-text.c hostfs/os/path-text.h \
	hostfs/os/stamp.c hostfs/os/stamp.h \
	hostfs/os/watcher.c
