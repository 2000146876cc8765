include hosts/run/local.mk
include hosts/pc/local.mk
include hosts/unicorn/local.mk

if HAVE_X86EMU
pkglib_LTLIBRARIES += hosts/x86emu.la
endif
hosts_x86emu_la_SOURCES = hosts/x86emu/gaps.c hosts/x86emu/gaps.h hosts/x86emu/x86emu.c
hosts_x86emu_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_x86emu_la_LIBADD = hosts/pc/libpc.la -lx86emu

include hosts/external/local.mk
include hosts/dosbox/local.mk
include hosts/qemu/local.mk
