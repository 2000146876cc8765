# The demo of `quickstart run`, and a stand-alone host that tests/command/installed.sh builds.
# The module is compiled only by a DOSBox fork.
EXTRA_DIST += examples/demo.asm examples/dosbox-module.cpp examples/host.c quickstart
noinst_DATA += examples/DEMO.COM
CLEANFILES += examples/DEMO.COM

examples/DEMO.COM: examples/demo.asm
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(NASM) -f bin -o $@ $(srcdir)/examples/demo.asm
