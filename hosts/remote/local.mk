# What DOSBox and QEMU share: the command's side, and the side inside the emulator's process.
noinst_LTLIBRARIES += hosts/remote/libsupervisor.la hosts/remote/libremote.la
hosts_remote_libsupervisor_la_SOURCES = \
	hosts/remote/child.c hosts/remote/child.h \
	hosts/remote/handover.c hosts/remote/handover.h hosts/remote/image.h \
	hosts/remote/nameless.c hosts/remote/nameless.h \
	hosts/remote/program.c hosts/remote/program.h \
	hosts/remote/supervisor.c hosts/remote/supervisor.h
hosts_remote_libremote_la_SOURCES = \
	hosts/remote/bios-hooks.c hosts/remote/bios-hooks.h \
	hosts/remote/errand.c hosts/remote/errand.h \
	hosts/remote/guest-dos.c hosts/remote/guest-dos.h \
	hosts/remote/handover.c \
	hosts/remote/journal.c hosts/remote/journal.h \
	hosts/remote/last-text.c hosts/remote/last-text.h \
	hosts/remote/machine.c hosts/remote/machine.h \
	hosts/remote/nameless.c \
	hosts/remote/own-dos.c hosts/remote/own-dos.h \
	hosts/remote/own-launch.c hosts/remote/own-launch.h \
	hosts/remote/paging.c hosts/remote/paging.h \
	hosts/remote/portable.c hosts/remote/portable.h \
	hosts/remote/process.c hosts/remote/process.h \
	hosts/remote/recorder.c hosts/remote/recorder.h \
	hosts/remote/rehearsal.c hosts/remote/rehearsal.h \
	hosts/remote/stub.h \
	hosts/remote/upper-memory.c hosts/remote/upper-memory.h \
	hosts/remote/variables.c hosts/remote/variables.h
hosts_remote_libremote_la_LIBADD = hosts/libcommon.la
EXTRA_DIST += $(GUEST_IMAGE_INPUTS)

# Turns the first prerequisite, a guest program, into the C of hosts/remote/image.h.
GUEST_IMAGE_INPUTS = hosts/remote/recorder.inc hosts/remote/resident.inc hosts/remote/stub.inc \
	hosts/remote/embed-image
GUEST_IMAGE_RECIPE = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -I$(srcdir)/ -o $@.bin $< \
	&& $(srcdir)/hosts/remote/embed-image $@.bin >$@.new && rm $@.bin && mv $@.new $@
