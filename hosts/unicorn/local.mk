if HAVE_UNICORN
pkglib_LTLIBRARIES += hosts/unicorn.la
endif
hosts_unicorn_la_SOURCES = hosts/unicorn/engine.h hosts/unicorn/unicorn.c
hosts_unicorn_la_CPPFLAGS = $(AM_CPPFLAGS) $(UNICORN_CFLAGS)
hosts_unicorn_la_LDFLAGS = -module $(HOST_MODULE_LDFLAGS)
hosts_unicorn_la_LIBADD = hosts/pc/libpc.la
EXTRA_DIST += hosts/unicorn/tuned/extract-x86 hosts/unicorn/tuned/proof.asm \
	hosts/unicorn/tuned/proof.c hosts/unicorn/tuned/prove

if TUNE_UNICORN
hosts_unicorn_la_SOURCES += \
	hosts/unicorn/tuned/blocks.c \
	hosts/unicorn/tuned/chains.c \
	hosts/unicorn/tuned/code.c \
	hosts/unicorn/tuned/internals.h \
	hosts/unicorn/tuned/loads.c \
	hosts/unicorn/tuned/lookup.c \
	hosts/unicorn/tuned/loops.c \
	hosts/unicorn/tuned/memory.c \
	hosts/unicorn/tuned/operations.h \
	hosts/unicorn/tuned/pace.c \
	hosts/unicorn/tuned/registers.c \
	hosts/unicorn/tuned/run.c
hosts_unicorn_la_LDFLAGS += -Wl,hosts/unicorn/x86.a -Wl,--exclude-libs,ALL
hosts_unicorn_la_LIBADD += -lpthread -lm
EXTRA_hosts_unicorn_la_DEPENDENCIES = hosts/unicorn/x86.a
CLEANFILES += hosts/unicorn/x86.a

hosts/unicorn/x86.a: hosts/unicorn/tuned/extract-x86 $(UNICORN_ARCHIVE)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && LD='$(LD)' NM='$(NM)' OBJCOPY='$(OBJCOPY)' AR='$(AR)' \
		$(srcdir)/hosts/unicorn/tuned/extract-x86 $(UNICORN_ARCHIVE) $@
else
hosts_unicorn_la_SOURCES += hosts/unicorn/plain.c
hosts_unicorn_la_LIBADD += $(UNICORN_LIBS)
endif
