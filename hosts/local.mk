# What all hosts share. Modules that live in an emulator's process link it too.
noinst_LTLIBRARIES += hosts/libcommon.la
hosts_libcommon_la_SOURCES = \
	hostfs/codepage.c hostfs/codepage.h hostfs/codepages.def \
	hosts/common/bios-streams.c hosts/common/bios-streams.h \
	hosts/common/channel.c hosts/common/channel.h \
	hosts/common/charset.c hosts/common/charset.h \
	hosts/common/console.c hosts/common/console.h \
	hosts/common/forced-answers.c hosts/common/forced-answers.h \
	hosts/common/keys.c hosts/common/keys.h \
	hosts/common/locate.c hosts/common/locate.h \
	hosts/common/options.c hosts/common/options.h \
	hosts/common/program.c hosts/common/program.h \
	hosts/common/session.c hosts/common/session.h \
	hosts/common/setup.c hosts/common/setup.h \
	hosts/common/signals.c hosts/common/signals.h \
	hosts/common/status.c hosts/common/status.h \
	hosts/common/streams.c hosts/common/streams.h \
	hosts/common/trace-summary.c hosts/common/trace-summary.h \
	hosts/common/trace-writer.c hosts/common/trace-writer.h \
	hosts/common/module.h hosts/common/registers.h
hosts_libcommon_la_CPPFLAGS = $(AM_CPPFLAGS) -DBINDIR='"$(bindir)"' -DLIBDIR='"$(libdir)"' \
	-DPKGLIBDIR='"$(pkglibdir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
hosts_libcommon_la_LIBADD = $(GLIB_LIBS) -ldl

# The PC around a bare CPU library.
noinst_LTLIBRARIES += hosts/libbare.la
hosts_libbare_la_SOURCES = \
	hosts/bare/bios.c hosts/bare/bios.h hosts/bare/clock.c hosts/bare/machine.c \
	hosts/bare/machine.h hosts/bare/services.h hosts/bare/video.c
hosts_libbare_la_LIBADD = hosts/libcommon.la

if HAVE_UNICORN
pkglib_LTLIBRARIES += hosts/unicorn.la
endif
hosts_unicorn_la_SOURCES = hosts/unicorn/tuning.h hosts/unicorn/unicorn.c
hosts_unicorn_la_CPPFLAGS = $(AM_CPPFLAGS) $(UNICORN_CFLAGS)
hosts_unicorn_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_unicorn_la_LIBADD = hosts/libbare.la
EXTRA_DIST += hosts/unicorn/extract-x86

if TUNE_UNICORN
hosts_unicorn_la_SOURCES += hosts/unicorn/tuned.c hosts/unicorn/tuned-registers.c
hosts_unicorn_la_LDFLAGS += -Wl,hosts/unicorn/x86.a -Wl,--exclude-libs,ALL
hosts_unicorn_la_LIBADD += -lpthread -lm
EXTRA_hosts_unicorn_la_DEPENDENCIES = hosts/unicorn/x86.a
CLEANFILES += hosts/unicorn/x86.a

hosts/unicorn/x86.a: hosts/unicorn/extract-x86 $(UNICORN_ARCHIVE)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && LD='$(LD)' NM='$(NM)' OBJCOPY='$(OBJCOPY)' AR='$(AR)' \
		$(srcdir)/hosts/unicorn/extract-x86 $(UNICORN_ARCHIVE) $@
else
hosts_unicorn_la_SOURCES += hosts/unicorn/untuned.c
hosts_unicorn_la_LIBADD += $(UNICORN_LIBS)
endif

if HAVE_X86EMU
pkglib_LTLIBRARIES += hosts/x86emu.la
endif
hosts_x86emu_la_SOURCES = hosts/x86emu/gaps.c hosts/x86emu/gaps.h hosts/x86emu/x86emu.c
hosts_x86emu_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_x86emu_la_LIBADD = hosts/libbare.la -lx86emu

include hosts/remote/local.mk
include hosts/dosbox/local.mk
include hosts/qemu/local.mk
