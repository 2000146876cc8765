# DOSBox is needed only at run time.
pkglib_LTLIBRARIES += hosts/dosbox/dosbox-adapter.la
hosts_dosbox_dosbox_adapter_la_SOURCES = \
	hosts/dosbox/adapter.c \
	hosts/dosbox/batch.c hosts/dosbox/batch.h \
	hosts/dosbox/command.h \
	hosts/dosbox/direct.c hosts/dosbox/direct.h \
	hosts/dosbox/files.c hosts/dosbox/files.h \
	hosts/dosbox/internals.c hosts/dosbox/internals.h \
	hosts/dosbox/interpose.h \
	hosts/dosbox/own-dos.c hosts/dosbox/own-dos.h \
	hosts/dosbox/own-launch.c hosts/dosbox/own-launch.h \
	hosts/dosbox/own-streams.c hosts/dosbox/own-streams.h \
	hosts/dosbox/prompt.c hosts/dosbox/prompt.h \
	hosts/dosbox/rehearsal.c hosts/dosbox/rehearsal.h \
	hosts/dosbox/sdl.c
nodist_hosts_dosbox_dosbox_adapter_la_SOURCES = hosts/dosbox/command-image.c
hosts_dosbox_dosbox_adapter_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_dosbox_dosbox_adapter_la_LIBADD = hosts/remote/libremote.la

noinst_LTLIBRARIES += hosts/dosbox/liblaunch.la
hosts_dosbox_liblaunch_la_SOURCES = hosts/dosbox/home.h hosts/dosbox/launch.c hosts/dosbox/launch.h

EXTRA_DIST += hosts/dosbox/command.asm
CLEANFILES += hosts/dosbox/command-image.c
hosts/dosbox/command-image.c: hosts/dosbox/command.asm $(GUEST_IMAGE_INPUTS)
	$(GUEST_IMAGE_RECIPE)
