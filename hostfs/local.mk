# Drives: their interfaces, mounting, and the calls on a drive as a whole.
noinst_LTLIBRARIES += hostfs/libhostfs.la
hostfs_libhostfs_la_LIBADD = $(GLIB_LIBS)
hostfs_libhostfs_la_SOURCES = \
	hostfs/backend.h \
	hostfs/device.h \
	hostfs/dos-error.h \
	hostfs/fs.h \
	hostfs/geometry.c \
	hostfs/instance.c hostfs/instance.h \
	hostfs/mount.c \
	hostfs/options.c hostfs/options.h \
	hostfs/refusal.c hostfs/refusal.h \
	hostfs/sectors.c \
	hostfs/volume.c

include hostfs/directory/local.mk
include hostfs/empty/local.mk
include hostfs/fat/local.mk
include hostfs/files/local.mk
include hostfs/names/local.mk
include hostfs/os/local.mk
include hostfs/paths/local.mk
include hostfs/saved/local.mk
include hostfs/supplied/local.mk
