# The PC around a bare CPU library.
noinst_LTLIBRARIES += hosts/pc/libpc.la
hosts_pc_libpc_la_SOURCES = \
	core/console/ansi-sequence.c core/console/ansi-sequence.h \
	hosts/pc/bios/ansi.c \
	hosts/pc/bios/bios.c hosts/pc/bios/bios.h \
	hosts/pc/bios/clock.c \
	hosts/pc/bios/keyboard.c \
	hosts/pc/bios/screen.c \
	hosts/pc/bios/services.h \
	hosts/pc/bios/system.c \
	hosts/pc/bios/video.c hosts/pc/bios/video.h \
	hosts/pc/chipset.c hosts/pc/chipset.h \
	hosts/pc/memory/ems-calls.c \
	hosts/pc/memory/ems.c hosts/pc/memory/ems.h \
	hosts/pc/memory/xms.c \
	hosts/pc/pc.c hosts/pc/pc.h \
	hosts/run/io/terminal-screen.c hosts/run/io/terminal-screen.h
hosts_pc_libpc_la_CPPFLAGS = $(AM_CPPFLAGS) $(TERMINFO_CFLAGS)
hosts_pc_libpc_la_LIBADD = hosts/run/librun.la $(TERMINFO_LIBS)
