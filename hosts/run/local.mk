# One run, on any host. Adapters, which live in an emulator's process, link it too.
noinst_LTLIBRARIES += hosts/run/librun.la
hosts_run_librun_la_SOURCES = \
	hostfs/names/codepage.c hostfs/names/codepage.h \
	hostfs/names/codepages.def \
	hostfs/os/path-text.c hostfs/os/path-text.h \
	hosts/run/bios-streams.c hosts/run/bios-streams.h \
	hosts/run/cpuless.c hosts/run/cpuless.h \
	hosts/run/dos-paths.c hosts/run/dos-paths.h \
	hosts/run/drives/disk-sets.c hosts/run/drives/disk-sets.h \
	hosts/run/drives/disk.c hosts/run/drives/disk.h \
	hosts/run/drives/fat-format.c hosts/run/drives/fat-format.h \
	hosts/run/drives/mounts.c hosts/run/drives/mounts.h \
	hosts/run/drives/ram-disk.c hosts/run/drives/ram-disk.h \
	hosts/run/io/charset.c hosts/run/io/charset.h \
	hosts/run/io/descriptor.c hosts/run/io/descriptor.h \
	hosts/run/io/disk-key.c hosts/run/io/disk-key.h \
	hosts/run/io/key-buffer.c hosts/run/io/key-buffer.h \
	hosts/run/io/keys.c hosts/run/io/keys.h \
	hosts/run/io/streams.c hosts/run/io/streams.h \
	hosts/run/io/terminal.c hosts/run/io/terminal.h \
	hosts/run/io/text.c hosts/run/io/text.h \
	hosts/run/locate.c hosts/run/locate.h \
	hosts/run/module.h \
	hosts/run/options/drive-option.c hosts/run/options/drive-option.h \
	hosts/run/options/options-file.c hosts/run/options/options-file.h \
	hosts/run/options/options.c hosts/run/options/options.h \
	hosts/run/options/status.c hosts/run/options/status.h \
	hosts/run/os-paths.c hosts/run/os-paths.h \
	hosts/run/os-search.c hosts/run/os-search.h \
	hosts/run/registers.h \
	hosts/run/session.c hosts/run/session.h \
	hosts/run/setup.c hosts/run/setup.h \
	hosts/run/signals.c hosts/run/signals.h \
	hosts/run/start.c hosts/run/start.h \
	hosts/run/trace/call-hash.c hosts/run/trace/call-hash.h \
	hosts/run/trace/forced-answers.c hosts/run/trace/forced-answers.h \
	hosts/run/trace/parser.c hosts/run/trace/parser.h \
	hosts/run/trace/printable.c hosts/run/trace/printable.h \
	hosts/run/trace/summary.c hosts/run/trace/summary.h \
	hosts/run/trace/writer.c hosts/run/trace/writer.h \
	plugin/key-file.c plugin/key-file.h
hosts_run_librun_la_CPPFLAGS = $(AM_CPPFLAGS) $(YAJL_CFLAGS) -DBINDIR='"$(bindir)"' -DLIBDIR='"$(libdir)"' \
	-DPKGLIBDIR='"$(pkglibdir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
hosts_run_librun_la_LIBADD = $(GLIB_LIBS) $(YAJL_LIBS) -ldl

include hosts/run/drives/archive/local.mk
