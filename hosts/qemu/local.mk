# QEMU is needed only at run time.
if HAVE_QEMU
pkglib_LTLIBRARIES += hosts/qemu/qemu-adapter.la
endif
hosts_qemu_qemu_adapter_la_SOURCES = hosts/qemu/plugin-api.h hosts/qemu/plugin.c
hosts_qemu_qemu_adapter_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_qemu_qemu_adapter_la_LIBADD = hosts/remote/libremote.la

noinst_LTLIBRARIES += hosts/qemu/liblaunch.la
hosts_qemu_liblaunch_la_SOURCES = hosts/qemu/launch.c hosts/qemu/launch.h
nodist_hosts_qemu_liblaunch_la_SOURCES = hosts/qemu/rom-image.c

EXTRA_DIST += hosts/qemu/rom.asm
CLEANFILES += hosts/qemu/rom-image.c
hosts/qemu/rom-image.c: hosts/qemu/rom.asm $(GUEST_IMAGE_INPUTS)
	$(GUEST_IMAGE_RECIPE)
