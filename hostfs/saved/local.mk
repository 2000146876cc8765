# What is kept of drives and open files, for a saved state or while a disk is out.
hostfs_libhostfs_la_SOURCES += \
	hostfs/saved/disk-change.c \
	hostfs/saved/fingerprint.c \
	hostfs/saved/offline.c hostfs/saved/offline.h \
	hostfs/saved/packing.c hostfs/saved/packing.h \
	hostfs/saved/parts.h \
	hostfs/saved/saved-drive.c \
	hostfs/saved/saved-file.c \
	hostfs/saved/saved-listing.c hostfs/saved/saved-listing.h \
	hostfs/saved/saved-path.c \
	hostfs/saved/saved.h
