# Drives as a whole.
core_libcore_la_SOURCES += \
	core/disks/cd-driver.c \
	core/disks/cdrom.c core/disks/cdrom.h \
	core/disks/change.c core/disks/change.h \
	core/disks/disk.c core/disks/disk.h \
	core/disks/dpb-calls.c \
	core/disks/drive-letters.c core/disks/drive-letters.h \
	core/disks/fat32.c \
	core/disks/mount.c core/disks/mount.h \
	core/disks/mscdex.c \
	core/disks/network.c core/disks/network.h \
	core/disks/sectors.c
