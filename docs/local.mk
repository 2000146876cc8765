# The pages that come from the call table. `make docs` rewrites them; `make check-docs` compares.
GENERATED_PAGES = docs/calls.md docs/personalities.md docs/quirks.md

EXTRA_PROGRAMS += docs/generate
docs_generate_SOURCES = docs/generate.c docs/call-notes.def
docs_generate_LDADD = core/libcore.la hostfs/libhostfs.la $(GLIB_LIBS)
CLEANFILES += docs/generate$(EXEEXT) docs/page.tmp
MANUAL = $(wildcard $(srcdir)/docs/*.md)
EXTRA_DIST += $(MANUAL)

# The manual keeps its layout, with the files that it links to.
LINKED_FILES = $$(grep -oh '](\.\./[a-z][-a-zA-Z0-9_./]*' docs/*.md | cut -c 6- | sort -u)
# The Unicorn module holds a copy of Unicorn, so its licence goes along, where the system has it.
if TUNE_UNICORN
UNICORN_LICENCES = $(wildcard /usr/share/doc/libunicorn-dev/copyright \
	/usr/share/common-licenses/GPL-2 /usr/share/licenses/unicorn/*)
endif

install-data-local:
	cd $(srcdir) && for file in docs/*.md $(LINKED_FILES); do \
	  $(MKDIR_P) "$(DESTDIR)$(docdir)/$${file%/*}" && \
	  $(INSTALL_DATA) "$$file" "$(DESTDIR)$(docdir)/$$file" || exit; \
	done
	for file in $(UNICORN_LICENCES); do \
	  $(MKDIR_P) "$(DESTDIR)$(docdir)/unicorn" && \
	  $(INSTALL_DATA) "$$file" "$(DESTDIR)$(docdir)/unicorn" || exit; \
	done

uninstall-local:
	cd $(srcdir) && for file in docs/*.md $(LINKED_FILES); do rm -f "$(DESTDIR)$(docdir)/$$file"; done
	for file in $(notdir $(UNICORN_LICENCES)); do rm -f "$(DESTDIR)$(docdir)/unicorn/$$file"; done

docs: docs/generate$(EXEEXT)
	for page in $(GENERATED_PAGES); do \
	  docs/generate $(srcdir)/$$page > docs/page.tmp && cp docs/page.tmp $(srcdir)/$$page || exit; \
	done

check-docs: docs/generate$(EXEEXT)
	@for page in $(GENERATED_PAGES); do \
	  docs/generate $(srcdir)/$$page | diff -u $(srcdir)/$$page - \
	    || { echo "$$page is stale: run make docs" >&2; exit 1; }; \
	done
