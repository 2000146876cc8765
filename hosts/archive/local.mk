# ZIP archives and ISO images as drives. It is a module, since libarchive is slow to load.
if HAVE_ARCHIVE
pkglib_LTLIBRARIES += hosts/archive/archive.la
endif
hosts_archive_archive_la_SOURCES = \
	hostfs/codepage.c hostfs/codepage.h \
	hosts/archive/archive-drive.c hosts/archive/archive-drive.h \
	hosts/archive/contents.c hosts/archive/contents.h \
	hosts/archive/reader.c hosts/archive/reader.h
hosts_archive_archive_la_CPPFLAGS = $(AM_CPPFLAGS) $(ARCHIVE_CFLAGS)
hosts_archive_archive_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_archive_archive_la_LIBADD = $(ARCHIVE_LIBS) $(GLIB_LIBS)
