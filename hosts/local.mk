# What all hosts share. Modules that live in an emulator's process link it too.
noinst_LTLIBRARIES += hosts/libcommon.la
hosts_libcommon_la_SOURCES = \
	hosts/common/channel.c hosts/common/channel.h \
	hosts/common/charset.c hosts/common/charset.h \
	hosts/common/console.c hosts/common/console.h \
	hosts/common/keys.c hosts/common/keys.h \
	hosts/common/locate.c hosts/common/locate.h \
	hosts/common/options.c hosts/common/options.h \
	hosts/common/program.c hosts/common/program.h \
	hosts/common/session.c hosts/common/session.h \
	hosts/common/setup.c hosts/common/setup.h \
	hosts/common/signals.c hosts/common/signals.h \
	hosts/common/status.c hosts/common/status.h \
	hosts/common/streams.c hosts/common/streams.h \
	hosts/common/module.h
hosts_libcommon_la_CPPFLAGS = $(AM_CPPFLAGS) -DBINDIR='"$(bindir)"' -DLIBDIR='"$(libdir)"' \
	-DPKGLIBDIR='"$(pkglibdir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
hosts_libcommon_la_LIBADD = $(GLIB_LIBS) -ldl


