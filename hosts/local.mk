# What all hosts share. Modules that live in an emulator's process link it too.
noinst_LTLIBRARIES += hosts/libcommon.la
hosts_libcommon_la_SOURCES = \
	hostfs/codepage.c hostfs/codepage.h hostfs/codepages.def \
	hosts/common/bios-streams.c hosts/common/bios-streams.h \
	hosts/common/channel.c hosts/common/channel.h \
	hosts/common/charset.c hosts/common/charset.h \
	hosts/common/config-file.c hosts/common/config-file.h \
	hosts/common/console.c hosts/common/console.h \
	hosts/common/disks.c hosts/common/disks.h \
	hosts/common/dos-paths.c hosts/common/dos-paths.h \
	hosts/common/forced-answers.c hosts/common/forced-answers.h \
	hosts/common/host-paths.c hosts/common/host-paths.h \
	hosts/common/keys.c hosts/common/keys.h \
	hosts/common/locate.c hosts/common/locate.h \
	hosts/common/options.c hosts/common/options.h \
	hosts/common/program.c hosts/common/program.h \
	hosts/common/ram-disk.c hosts/common/ram-disk.h \
	hosts/common/session.c hosts/common/session.h \
	hosts/common/setup.c hosts/common/setup.h \
	hosts/common/signals.c hosts/common/signals.h \
	hosts/common/status.c hosts/common/status.h \
	hosts/common/streams.c hosts/common/streams.h \
	hosts/common/text.c hosts/common/text.h \
	hosts/common/trace-summary.c hosts/common/trace-summary.h \
	hosts/common/trace-writer.c hosts/common/trace-writer.h \
	hosts/common/module.h hosts/common/registers.h plugin/key-file.c plugin/key-file.h
hosts_libcommon_la_CPPFLAGS = $(AM_CPPFLAGS) -DBINDIR='"$(bindir)"' -DLIBDIR='"$(libdir)"' \
	-DPKGLIBDIR='"$(pkglibdir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
hosts_libcommon_la_LIBADD = $(GLIB_LIBS) -ldl

include hosts/bare/local.mk
include hosts/unicorn/local.mk

if HAVE_X86EMU
pkglib_LTLIBRARIES += hosts/x86emu.la
endif
hosts_x86emu_la_SOURCES = hosts/x86emu/gaps.c hosts/x86emu/gaps.h hosts/x86emu/x86emu.c
hosts_x86emu_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_x86emu_la_LIBADD = hosts/libbare.la -lx86emu

include hosts/archive/local.mk
include hosts/remote/local.mk
include hosts/dosbox/local.mk
include hosts/qemu/local.mk
