bin_PROGRAMS += cli/dosplug
cli_dosplug_SOURCES = cli/commands.h cli/dosbox.c cli/hosts.c cli/hosts.h cli/main.c cli/personalities.c cli/run.c \
	cli/path.c cli/shell.c
cli_dosplug_LDADD = hosts/dosbox/liblaunch.la hosts/qemu/liblaunch.la \
	hosts/external/liblauncher.la hosts/run/librun.la $(GLIB_LIBS)
dist_man_MANS += cli/dosplug.1

# Bash looks for a file with the command's name.
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = cli/completion/dosplug

include examples/local.mk
include cli/regression/local.mk
