# QEMU is needed only at run time.
if HAVE_QEMU
pkglib_LTLIBRARIES += hosts/qemu/qemu-adapter.la
endif
hosts_qemu_qemu_adapter_la_SOURCES = \
	hosts/qemu/boot/guest.c hosts/qemu/boot/guest.h hosts/qemu/plugin-api.h hosts/qemu/plugin.c
hosts_qemu_qemu_adapter_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_qemu_qemu_adapter_la_LIBADD = hosts/remote/libremote.la

noinst_LTLIBRARIES += hosts/qemu/liblaunch.la
hosts_qemu_liblaunch_la_SOURCES = \
	hosts/qemu/boot/boot.c hosts/qemu/boot/boot.h \
	hosts/qemu/boot/cargo.c hosts/qemu/boot/cargo.h \
	hosts/qemu/boot/disks.c hosts/qemu/boot/disks.h \
	hosts/qemu/boot/floppies.c hosts/qemu/boot/floppies.h \
	hosts/qemu/boot/porter.c hosts/qemu/boot/porter.h \
	hosts/qemu/boot/terms.h hosts/qemu/launch.c hosts/qemu/launch.h
nodist_hosts_qemu_liblaunch_la_SOURCES = hosts/qemu/rom-image.c

EXTRA_DIST += hosts/qemu/machine.inc hosts/qemu/rom.asm
CLEANFILES += hosts/qemu/rom-image.c
hosts/qemu/rom-image.c: hosts/qemu/rom.asm hosts/qemu/machine.inc $(GUEST_IMAGE_INPUTS)
	$(GUEST_IMAGE_RECIPE)

# What a booted DOS runs as its shell.
pkgdata_DATA += hosts/qemu/boot/boot-shell.com
EXTRA_DIST += hosts/qemu/boot/shell.asm
CLEANFILES += hosts/qemu/boot/boot-shell.com
hosts/qemu/boot/boot-shell.com: hosts/qemu/boot/shell.asm hosts/qemu/machine.inc $(GUEST_IMAGE_INPUTS)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -I$(srcdir)/ -o $@ $<
