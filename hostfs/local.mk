# Drives: what all kinds share, and a folder for each kind.
noinst_LTLIBRARIES += hostfs/libhostfs.la
hostfs_libhostfs_la_LIBADD = $(GLIB_LIBS)
hostfs_libhostfs_la_SOURCES = \
	hostfs/backend.h \
	hostfs/device.h \
	hostfs/dos-error.h \
	hostfs/empty/empty.c hostfs/empty/empty.h \
	hostfs/files/offline.c hostfs/files/offline.h \
	hostfs/files/cache.c \
	hostfs/files/file.c hostfs/files/file.h \
	hostfs/files/share.c hostfs/files/share.h \
	hostfs/files/stores.c \
	hostfs/files/window.h \
	hostfs/fs.h \
	hostfs/geometry.c \
	hostfs/instance.h \
	hostfs/mount.c \
	hostfs/names/by-name.c \
	hostfs/names/codepage.c hostfs/names/codepage.h \
	hostfs/names/codepages.def \
	hostfs/names/listing.c hostfs/names/listing.h \
	hostfs/names/name-rules.c hostfs/names/name-rules.h \
	hostfs/names/search.c \
	hostfs/names/walk.c hostfs/names/walk.h \
	hostfs/os/io.c hostfs/os/io.h \
	hostfs/os/stamp.c hostfs/os/stamp.h \
	hostfs/refusal.c hostfs/refusal.h

include hostfs/directory/local.mk
include hostfs/fat/local.mk
include hostfs/os/local.mk
include hostfs/saved/local.mk
include hostfs/supplied/local.mk
