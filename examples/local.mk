# The demo of `quickstart run`, and a stand-alone host that tests/command/installed.sh builds.
EXTRA_DIST += examples/demo.asm examples/host.c quickstart
noinst_DATA += examples/DEMO.COM
CLEANFILES += examples/DEMO.COM

examples/DEMO.COM: examples/demo.asm
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -o $@ $(srcdir)/examples/demo.asm
