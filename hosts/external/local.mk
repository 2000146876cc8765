# What DOSBox and QEMU share: the launcher, in the command, and the adapter, in the emulator.
noinst_LTLIBRARIES += hosts/external/liblauncher.la hosts/external/libadapter.la
hosts_external_liblauncher_la_SOURCES = \
	hosts/external/first-process.c hosts/external/first-process.h \
	hosts/external/handover.c hosts/external/handover.h \
	hosts/external/launcher/child.c hosts/external/launcher/child.h \
	hosts/external/launcher/emulator-program.c hosts/external/launcher/emulator-program.h \
	hosts/external/launcher/emulator-run.c hosts/external/launcher/emulator-run.h \
	hosts/external/launcher/guest-image.h \
	hosts/external/launcher/passed-file.c hosts/external/launcher/passed-file.h \
	hosts/external/memfd.c hosts/external/memfd.h
hosts_external_libadapter_la_SOURCES = \
	hosts/external/adapter/bios-hooks.c hosts/external/adapter/bios-hooks.h \
	hosts/external/adapter/coroutine.c hosts/external/adapter/coroutine.h \
	hosts/external/adapter/dry-run.c hosts/external/adapter/dry-run.h \
	hosts/external/adapter/emulated-pc.c hosts/external/adapter/emulated-pc.h \
	hosts/external/adapter/guest-call.c hosts/external/adapter/guest-call.h \
	hosts/external/adapter/guest-dos.c hosts/external/adapter/guest-dos.h \
	hosts/external/adapter/last-text.c hosts/external/adapter/last-text.h \
	hosts/external/adapter/own-dos.c hosts/external/adapter/own-dos.h \
	hosts/external/adapter/own-launch.c hosts/external/adapter/own-launch.h \
	hosts/external/adapter/paging.c hosts/external/adapter/paging.h \
	hosts/external/adapter/portable.c hosts/external/adapter/portable.h \
	hosts/external/adapter/process.c hosts/external/adapter/process.h \
	hosts/external/adapter/recorder.c hosts/external/adapter/recorder.h \
	hosts/external/adapter/shadow-memory.c hosts/external/adapter/shadow-memory.h \
	hosts/external/adapter/stub.h \
	hosts/external/adapter/upper-memory.c hosts/external/adapter/upper-memory.h \
	hosts/external/adapter/variables.c hosts/external/adapter/variables.h \
	hosts/external/first-process.c \
	hosts/external/handover.c \
	hosts/external/memfd.c
hosts_external_libadapter_la_LIBADD = hosts/run/librun.la
EXTRA_DIST += $(GUEST_IMAGE_INPUTS)

# Turns the first prerequisite, a guest program, into the C of hosts/external/launcher/guest-image.h.
GUEST_IMAGE_INPUTS = hosts/external/guest/recorder.inc hosts/external/guest/resident.inc hosts/external/guest/stub.inc \
	hosts/external/launcher/embed-image
GUEST_IMAGE_RECIPE = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -I$(srcdir)/ -o $@.bin $< \
	&& $(srcdir)/hosts/external/launcher/embed-image $@.bin >$@.new && rm $@.bin && mv $@.new $@
