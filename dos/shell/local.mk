# COMMAND.COM: the transient, which bcc compiles, inside the resident part, which nasm assembles.
SHELL_C = \
	dos/shell/commands/clock.c dos/shell/commands/console.c dos/shell/commands/copy-backup.c \
	dos/shell/commands/copy-target.c dos/shell/commands/copy.c dos/shell/commands/dir-options.c \
	dos/shell/commands/dir.c dos/shell/commands/directories.c dos/shell/commands/files.c \
	dos/shell/commands/flow.c dos/shell/commands/settings.c dos/shell/commands/table.c \
	dos/shell/language/batch.c dos/shell/language/editor.c dos/shell/language/execute.c \
	dos/shell/language/expand.c dos/shell/language/kept.c dos/shell/language/loop.c \
	dos/shell/language/pipe.c dos/shell/language/program.c dos/shell/language/prompt.c \
	dos/shell/language/reader.c dos/shell/language/redirection.c dos/shell/language/utf8.c \
	dos/shell/language/words.c dos/shell/main.c dos/shell/start.c dos/shell/system/country.c \
	dos/shell/system/dos.c dos/shell/system/dosplug.c dos/shell/system/environment.c \
	dos/shell/system/far.c dos/shell/system/input.c dos/shell/system/listing.c \
	dos/shell/system/output.c dos/shell/system/paths.c dos/shell/system/resident.c \
	dos/shell/system/search.c dos/shell/system/text.c
SHELL_H = \
	dos/shell/commands/commands.def dos/shell/commands/commands.h dos/shell/commands/console.h \
	dos/shell/commands/copy-backup.h dos/shell/commands/copy-target.h \
	dos/shell/commands/dir-options.h dos/shell/language/batch.h dos/shell/language/editor.h \
	dos/shell/language/execute.h dos/shell/language/expand.h dos/shell/language/kept.h \
	dos/shell/language/loop.h dos/shell/language/pipe.h dos/shell/language/program.h \
	dos/shell/language/prompt.h dos/shell/language/reader.h dos/shell/language/redirection.h \
	dos/shell/language/utf8.h dos/shell/language/words.h dos/shell/start.h \
	dos/shell/system/country.h dos/shell/system/cpu.h dos/shell/system/dos.h \
	dos/shell/system/dosplug.h dos/shell/system/environment.h dos/shell/system/input.h \
	dos/shell/system/listing.h dos/shell/system/output.h dos/shell/system/paths.h \
	dos/shell/system/resident.h dos/shell/system/search.h dos/shell/system/text.h \
	dos/shell/system/types.h
SHELL_RESIDENT = dos/shell/resident.asm dos/shell/critical-error.inc
EXTRA_DIST += $(SHELL_C) $(SHELL_H) $(SHELL_RESIDENT) dos/shell/system/cpu.s

# The objects are kept out of dos/, which is drive Z: in the build tree. cpu.o must come first.
SHELL_OBJECTS = shell-objects/cpu.o $(SHELL_C:dos/shell/%.c=shell-objects/%.o)
CLEANFILES += $(SHELL_OBJECTS) shell-objects/transient.bin

shell-objects/%.o: dos/shell/%.c $(SHELL_H)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(BCC) -ansi -0 -O -Md -I$(srcdir)/dos/shell -c -o $@ $<

shell-objects/cpu.o: dos/shell/system/cpu.s
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(AS86) -0 -u -j -O -o $@ $<

# Code and data get a segment each (-i), and the file has no header (-d).
shell-objects/transient.bin: $(SHELL_OBJECTS)
	$(AM_V_GEN)$(LD86) -0 -i -d -o $@ $(SHELL_OBJECTS) -L$(BCC_LIBDIR) -ldos

dos/COMMAND.COM: $(SHELL_RESIDENT) shell-objects/transient.bin
	$(AM_V_GEN)$(MKDIR_P) dos && $(NASM) -f bin -I$(srcdir)/dos/shell/ -Ishell-objects/ -o $@ $<
