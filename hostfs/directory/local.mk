# Drives that are directories, and overlays on them.
hostfs_libhostfs_la_SOURCES += \
	hostfs/directory/beneath.c hostfs/directory/beneath.h \
	hostfs/directory/directory.c hostfs/directory/directory.h \
	hostfs/directory/layers.h \
	hostfs/directory/refresh.c \
	hostfs/directory/lower.c \
	hostfs/directory/metadata.c \
	hostfs/directory/open-file.c \
	hostfs/directory/overlay.c \
	hostfs/directory/descriptors.c \
	hostfs/directory/watch.c
