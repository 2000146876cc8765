# The PC around a bare CPU library.
noinst_LTLIBRARIES += hosts/libbare.la
hosts_libbare_la_SOURCES = \
	core/console/ansi-sequence.c core/console/ansi-sequence.h \
	hosts/bare/ansi.c hosts/bare/bios.c hosts/bare/bios.h hosts/bare/chipset.c \
	hosts/bare/chipset.h hosts/bare/clock.c hosts/bare/ems-calls.c hosts/bare/ems.c \
	hosts/bare/ems.h hosts/bare/keyboard.c hosts/bare/machine.c hosts/bare/machine.h \
	hosts/bare/screen.c hosts/bare/services.h hosts/bare/system.c hosts/bare/terminal.c \
	hosts/bare/terminal.h hosts/bare/video.c hosts/bare/video.h hosts/bare/xms.c
hosts_libbare_la_CPPFLAGS = $(AM_CPPFLAGS) $(TERMINFO_CFLAGS)
hosts_libbare_la_LIBADD = hosts/libcommon.la $(TERMINFO_LIBS)
