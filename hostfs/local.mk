# Drives: what all kinds share, and a folder for each kind.
noinst_LTLIBRARIES += hostfs/libhostfs.la
hostfs_libhostfs_la_LIBADD = $(GLIB_LIBS)
hostfs_libhostfs_la_SOURCES = \
	hostfs/absent.c hostfs/absent.h \
	hostfs/backend.h \
	hostfs/by-name.c \
	hostfs/cache.c \
	hostfs/codepage.c hostfs/codepage.h hostfs/codepages.def \
	hostfs/device.h \
	hostfs/dos-error.h \
	hostfs/empty.c hostfs/empty.h \
	hostfs/file.c hostfs/file.h \
	hostfs/folder.c hostfs/folder.h \
	hostfs/fs.h \
	hostfs/geometry.c \
	hostfs/instance.h \
	hostfs/io.c hostfs/io.h \
	hostfs/mount.c \
	hostfs/names.c hostfs/names.h \
	hostfs/refusal.c hostfs/refusal.h \
	hostfs/search.c \
	hostfs/share.c hostfs/share.h \
	hostfs/stamp.c hostfs/stamp.h \
	hostfs/stores.c \
	hostfs/walk.c hostfs/walk.h \
	hostfs/window.h

include hostfs/directory/local.mk
include hostfs/fat/local.mk
include hostfs/os/local.mk
include hostfs/saved/local.mk
include hostfs/supplied/local.mk
