# The calls that take a path: opening, searching, removing, renaming.
hostfs_libhostfs_la_SOURCES += \
	hostfs/paths/by-name.c \
	hostfs/paths/open.c \
	hostfs/paths/os-path.c \
	hostfs/paths/search.c \
	hostfs/paths/short-name.c \
	hostfs/paths/walk.c hostfs/paths/walk.h
