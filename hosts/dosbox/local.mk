# A DOSBox is needed only at run time.
hosts_dosbox_dosbox_adapter_la_SOURCES = \
	hosts/dosbox/adapter/adapter.c hosts/dosbox/adapter/adapter.h \
	hosts/dosbox/adapter/callbacks.c hosts/dosbox/adapter/callbacks.h \
	hosts/dosbox/adapter/command.h \
	hosts/dosbox/adapter/direct-recorder.c hosts/dosbox/adapter/direct-recorder.h \
	hosts/dosbox/adapter/direct.c hosts/dosbox/adapter/direct.h \
	hosts/dosbox/adapter/files.c hosts/dosbox/adapter/files.h \
	hosts/dosbox/adapter/internals.c hosts/dosbox/adapter/internals.h \
	hosts/dosbox/adapter/interpose.h \
	hosts/dosbox/adapter/mounts.c hosts/dosbox/adapter/mounts.h \
	hosts/dosbox/adapter/own-drives.c hosts/dosbox/adapter/own-drives.h \
	hosts/dosbox/adapter/own-run.c hosts/dosbox/adapter/own-run.h \
	hosts/dosbox/adapter/own-streams.c hosts/dosbox/adapter/own-streams.h \
	hosts/dosbox/adapter/prompt-setup.c hosts/dosbox/adapter/prompt-setup.h \
	hosts/dosbox/adapter/prompt.c hosts/dosbox/adapter/prompt.h \
	hosts/dosbox/adapter/ram.c hosts/dosbox/adapter/ram.h \
	hosts/dosbox/adapter/sdl.c \
	hosts/dosbox/forks.c
hosts_dosbox_dosbox_adapter_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_dosbox_dosbox_adapter_la_LIBADD = hosts/external/libadapter.la

noinst_LTLIBRARIES += hosts/dosbox/liblaunch.la
hosts_dosbox_liblaunch_la_SOURCES = \
	hosts/dosbox/forks.c hosts/dosbox/forks.h \
	hosts/dosbox/home.h \
	hosts/dosbox/launcher/launch.c hosts/dosbox/launcher/launch.h

# The directory that DOSBox mounts to find DOSPLUG.COM.
dosboxdrivedir = $(pkglibdir)/dosbox-drive
if HAVE_DOSBOX
pkglib_LTLIBRARIES += hosts/dosbox/dosbox-adapter.la
dosboxdrive_DATA = hosts/dosbox/dosbox-drive/DOSPLUG.COM hosts/dosbox/dosbox-drive/SETDOS.COM
endif

EXTRA_DIST += hosts/dosbox/guest/command.asm
CLEANFILES += hosts/dosbox/dosbox-drive/DOSPLUG.COM
hosts/dosbox/dosbox-drive/DOSPLUG.COM: hosts/dosbox/guest/command.asm $(GUEST_IMAGE_INPUTS)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -I$(srcdir)/ -o $@ $(srcdir)/hosts/dosbox/guest/command.asm

EXTRA_DIST += hosts/dosbox/guest/setdos.asm
CLEANFILES += hosts/dosbox/dosbox-drive/SETDOS.COM
hosts/dosbox/dosbox-drive/SETDOS.COM: hosts/dosbox/guest/setdos.asm
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -o $@ $(srcdir)/hosts/dosbox/guest/setdos.asm
