# Drives that are FAT volumes, in image files or on devices.
hostfs_libhostfs_la_SOURCES += \
	hostfs/fat/boot-record.c \
	hostfs/fat/bytes.c \
	hostfs/fat/fat.h \
	hostfs/fat/file-device.c \
	hostfs/fat/image-file.c \
	hostfs/fat/image-folder.c \
	hostfs/fat/image-slot.c \
	hostfs/fat/image.c hostfs/fat/image.h \
	hostfs/fat/partitions.c \
	hostfs/fat/table.c \
	hostfs/fat/volume.c hostfs/fat/volume.h
