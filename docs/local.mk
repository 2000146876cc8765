# The pages that come from the call table. `make docs` rewrites them; `make check-docs` compares.
GENERATED_PAGES = docs/calls.md docs/personalities.md

EXTRA_PROGRAMS += docs/generate
docs_generate_SOURCES = docs/generate.c docs/call-notes.def
docs_generate_LDADD = core/libcore.la hostfs/libhostfs.la $(GLIB_LIBS)
CLEANFILES += docs/generate$(EXEEXT) docs/page.tmp
EXTRA_DIST += $(wildcard $(srcdir)/docs/*.md)

docs: docs/generate$(EXEEXT)
	for page in $(GENERATED_PAGES); do \
	  docs/generate $(srcdir)/$$page > docs/page.tmp && cp docs/page.tmp $(srcdir)/$$page || exit; \
	done

check-docs: docs/generate$(EXEEXT)
	@for page in $(GENERATED_PAGES); do \
	  docs/generate $(srcdir)/$$page | diff -u $(srcdir)/$$page - \
	    || { echo "$$page is stale: run make docs" >&2; exit 1; }; \
	done
