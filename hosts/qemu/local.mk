# QEMU is needed only at run time.
if HAVE_QEMU
pkglib_LTLIBRARIES += hosts/qemu/qemu-adapter.la
endif
hosts_qemu_qemu_adapter_la_SOURCES = \
	hosts/qemu/adapter/booted-dos.c hosts/qemu/adapter/booted-dos.h \
	hosts/qemu/adapter/plugin-api.h \
	hosts/qemu/adapter/plugin.c
hosts_qemu_qemu_adapter_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_qemu_qemu_adapter_la_LIBADD = hosts/external/libadapter.la

noinst_LTLIBRARIES += hosts/qemu/liblaunch.la
hosts_qemu_liblaunch_la_SOURCES = \
	hosts/qemu/boot-protocol.h \
	hosts/qemu/launcher/boot-output.c hosts/qemu/launcher/boot-output.h \
	hosts/qemu/launcher/boot.c hosts/qemu/launcher/boot.h \
	hosts/qemu/launcher/changed-files.c hosts/qemu/launcher/changed-files.h \
	hosts/qemu/launcher/copy-back.c hosts/qemu/launcher/copy-back.h \
	hosts/qemu/launcher/dos-file-access.c hosts/qemu/launcher/dos-file-access.h \
	hosts/qemu/launcher/drive-copies.c hosts/qemu/launcher/drive-copies.h \
	hosts/qemu/launcher/floppies.c hosts/qemu/launcher/floppies.h \
	hosts/qemu/launcher/launch.c hosts/qemu/launcher/launch.h \
	hosts/qemu/launcher/scratch-disks.c hosts/qemu/launcher/scratch-disks.h \
	hosts/qemu/launcher/scratch-files.c hosts/qemu/launcher/scratch-files.h
nodist_hosts_qemu_liblaunch_la_SOURCES = hosts/qemu/rom-image.c

EXTRA_DIST += hosts/qemu/guest/qemu.inc hosts/qemu/guest/rom.asm
CLEANFILES += hosts/qemu/rom-image.c
hosts/qemu/rom-image.c: hosts/qemu/guest/rom.asm hosts/qemu/guest/qemu.inc $(GUEST_IMAGE_INPUTS)
	$(GUEST_IMAGE_RECIPE)

# What a booted DOS runs as its shell.
pkgdata_DATA += hosts/qemu/guest/boot-shell.com
EXTRA_DIST += hosts/qemu/guest/boot-shell.asm
CLEANFILES += hosts/qemu/guest/boot-shell.com
hosts/qemu/guest/boot-shell.com: hosts/qemu/guest/boot-shell.asm hosts/qemu/guest/qemu.inc $(GUEST_IMAGE_INPUTS)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -I$(srcdir)/ -o $@ $<
