# ZIP archives and ISO images as drives. It is a module, since libarchive is slow to load.
if HAVE_ARCHIVE
pkglib_LTLIBRARIES += hosts/run/drives/archive/archive.la
endif
hosts_run_drives_archive_archive_la_SOURCES = \
	hostfs/names/codepage.c hostfs/names/codepage.h \
	hosts/run/drives/archive/archive-drive.c hosts/run/drives/archive/archive-drive.h \
	hosts/run/drives/archive/tree.c hosts/run/drives/archive/tree.h \
	hosts/run/drives/archive/reader.c hosts/run/drives/archive/reader.h
hosts_run_drives_archive_archive_la_CPPFLAGS = $(AM_CPPFLAGS) $(ARCHIVE_CFLAGS)
hosts_run_drives_archive_archive_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_run_drives_archive_archive_la_LIBADD = $(ARCHIVE_LIBS) $(GLIB_LIBS)
