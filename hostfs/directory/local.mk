# Drives that are OS directories, and overlays.
hostfs_libhostfs_la_SOURCES += \
	hostfs/directory/beneath.c hostfs/directory/beneath.h \
	hostfs/directory/descriptors.c \
	hostfs/directory/directory.c hostfs/directory/directory.h \
	hostfs/directory/dos-attributes.c \
	hostfs/directory/layers.h \
	hostfs/directory/lower.c \
	hostfs/directory/metadata.c \
	hostfs/directory/open-file.c \
	hostfs/directory/overlay-copy.c hostfs/directory/overlay-copy.h \
	hostfs/directory/overlay-share.c \
	hostfs/directory/overlay.c \
	hostfs/directory/refresh.c \
	hostfs/directory/scan.c \
	hostfs/directory/watch.c
