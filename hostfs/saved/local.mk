hostfs_libhostfs_la_SOURCES += \
	hostfs/saved/drives.c \
	hostfs/saved/files.c \
	hostfs/saved/listing.c hostfs/saved/listing.h \
	hostfs/saved/packing.c hostfs/saved/packing.h \
	hostfs/saved/saved.h
