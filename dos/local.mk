# DOS programs that are installed. The command puts them on drive Z:.
dosdir = $(pkgdatadir)/dos
dos_DATA = dos/COMMAND.COM dos/SETDOS.COM
EXTRA_DIST += dos/setdos.asm
CLEANFILES += $(dos_DATA)

dos/SETDOS.COM: dos/setdos.asm
	$(AM_V_GEN)$(MKDIR_P) dos && $(NASM) -f bin -o $@ $(srcdir)/dos/setdos.asm

include dos/shell/local.mk
