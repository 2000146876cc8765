# What a saved state holds of drives and open files.
hostfs_libhostfs_la_SOURCES += \
	hostfs/saved/packing.c hostfs/saved/packing.h \
	hostfs/saved/saved-drive.c \
	hostfs/saved/saved-file.c \
	hostfs/saved/saved-listing.c hostfs/saved/saved-listing.h \
	hostfs/saved/saved.h
