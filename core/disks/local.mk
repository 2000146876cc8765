# Drives as a whole.
core_libcore_la_SOURCES += \
	core/disks/disk.c core/disks/disk.h \
	core/disks/dpb.c core/disks/dpb.h \
	core/disks/drives.c core/disks/drives.h \
	core/disks/mount.c core/disks/mount.h \
	core/disks/network.c core/disks/network.h \
	core/disks/sectors.c
