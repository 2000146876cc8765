# Drives that are FAT images.
hostfs_libhostfs_la_SOURCES += \
	hostfs/fat/boot-record.c \
	hostfs/fat/fat.h \
	hostfs/fat/image-file.c \
	hostfs/fat/image-folder.c \
	hostfs/fat/image-slot.c \
	hostfs/fat/image.c hostfs/fat/image.h \
	hostfs/fat/volume.c hostfs/fat/volume.h
