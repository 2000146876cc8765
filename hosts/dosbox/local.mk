# A DOSBox is needed only at run time.
hosts_dosbox_dosbox_adapter_la_SOURCES = \
	hosts/dosbox/adapter.c hosts/dosbox/adapter.h \
	hosts/dosbox/callbacks.c hosts/dosbox/callbacks.h \
	hosts/dosbox/command.h \
	hosts/dosbox/direct.c hosts/dosbox/direct.h hosts/dosbox/direct-watch.c \
	hosts/dosbox/files.c hosts/dosbox/files.h \
	hosts/dosbox/forks.c \
	hosts/dosbox/internals.c hosts/dosbox/internals.h \
	hosts/dosbox/interpose.h \
	hosts/dosbox/mounts.c hosts/dosbox/mounts.h \
	hosts/dosbox/own-run.c hosts/dosbox/own-run.h \
	hosts/dosbox/own-streams.c hosts/dosbox/own-streams.h \
	hosts/dosbox/prompt.c hosts/dosbox/prompt.h \
	hosts/dosbox/prompt-setup.c hosts/dosbox/prompt-setup.h \
	hosts/dosbox/ram.c hosts/dosbox/ram.h \
	hosts/dosbox/sdl.c \
	hosts/dosbox/survey.c hosts/dosbox/survey.h
hosts_dosbox_dosbox_adapter_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_dosbox_dosbox_adapter_la_LIBADD = hosts/remote/libremote.la

noinst_LTLIBRARIES += hosts/dosbox/liblaunch.la
hosts_dosbox_liblaunch_la_SOURCES = \
	hosts/dosbox/forks.c hosts/dosbox/forks.h hosts/dosbox/home.h \
	hosts/dosbox/launch.c hosts/dosbox/launch.h

# The directory that DOSBox mounts to find DOSPLUG.COM.
dosboxdrivedir = $(pkglibdir)/dosbox-drive
if HAVE_DOSBOX
pkglib_LTLIBRARIES += hosts/dosbox/dosbox-adapter.la
dosboxdrive_DATA = hosts/dosbox/dosbox-drive/DOSPLUG.COM hosts/dosbox/dosbox-drive/SETDOS.COM
endif

EXTRA_DIST += hosts/dosbox/command.asm
CLEANFILES += hosts/dosbox/dosbox-drive/DOSPLUG.COM
hosts/dosbox/dosbox-drive/DOSPLUG.COM: hosts/dosbox/command.asm $(GUEST_IMAGE_INPUTS)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -I$(srcdir)/ -o $@ $(srcdir)/hosts/dosbox/command.asm

EXTRA_DIST += hosts/dosbox/setdos.asm
CLEANFILES += hosts/dosbox/dosbox-drive/SETDOS.COM
hosts/dosbox/dosbox-drive/SETDOS.COM: hosts/dosbox/setdos.asm
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -o $@ $(srcdir)/hosts/dosbox/setdos.asm
