# What all hosts share. Modules that live in an emulator's process link it too.
noinst_LTLIBRARIES += hosts/libcommon.la
hosts_libcommon_la_SOURCES = \
	hosts/common/locate.c hosts/common/locate.h \
	hosts/common/module.h \
	hosts/common/options.c hosts/common/options.h \
	hosts/common/session.h \
	hosts/common/status.c hosts/common/status.h \
	hosts/common/streams.h
hosts_libcommon_la_CPPFLAGS = $(AM_CPPFLAGS) -DBINDIR='"$(bindir)"' -DLIBDIR='"$(libdir)"' \
	-DPKGLIBDIR='"$(pkglibdir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
hosts_libcommon_la_LIBADD = $(GLIB_LIBS) -ldl

HOST_MODULE_LDFLAGS = -module -avoid-version -shared
