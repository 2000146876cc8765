noinst_LTLIBRARIES += hostfs/libhostfs.la

hostfs_libhostfs_la_SOURCES = \
  hostfs/backend.h \
  hostfs/beneath.c \
  hostfs/beneath.h \
  hostfs/cache.c \
  hostfs/codepage.c \
  hostfs/codepage.h \
  hostfs/directory.c \
  hostfs/dos-error.h \
  hostfs/entries.c \
  hostfs/fat-boot.c \
  hostfs/fat-volume.c \
  hostfs/fat-volume.h \
  hostfs/file.c \
  hostfs/file.h \
  hostfs/folder.c \
  hostfs/folder.h \
  hostfs/fs.h \
  hostfs/host-file.c \
  hostfs/host-folder.c \
  hostfs/host-info.c \
  hostfs/host-io.c \
  hostfs/host-io.h \
  hostfs/host-watch.c \
  hostfs/host.h \
  hostfs/image-file.c \
  hostfs/image-folder.c \
  hostfs/image-slot.c \
  hostfs/image.c \
  hostfs/image.h \
  hostfs/instance.h \
  hostfs/mount.c \
  hostfs/mount.h \
  hostfs/names.c \
  hostfs/names.h \
  hostfs/overlay.c \
  hostfs/search.c \
  hostfs/share.c \
  hostfs/share.h \
  hostfs/stamp.c \
  hostfs/stamp.h \
  hostfs/walk.c \
  hostfs/walk.h \
  hostfs/window.h
hostfs_libhostfs_la_LIBADD = $(GLIB_LIBS)
