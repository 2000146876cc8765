# Drives that are FAT volumes, in image files or on devices.
hostfs_libhostfs_la_SOURCES += \
	hostfs/fat/boot-record.c \
	hostfs/fat/bytes.c \
	hostfs/fat/fat-directory.c \
	hostfs/fat/fat-drive.c hostfs/fat/fat-drive.h \
	hostfs/fat/fat-file.c \
	hostfs/fat/fat-rename.c \
	hostfs/fat/fat.h \
	hostfs/fat/file-device.c \
	hostfs/fat/partitions.c \
	hostfs/fat/slot.c \
	hostfs/fat/table.c \
	hostfs/fat/volume.c hostfs/fat/volume.h
