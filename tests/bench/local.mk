# `make bench` prints the figures of docs/performance.md. BENCH_FLAGS takes report.py's options.
BENCHMARKS = tests/bench/abi tests/bench/bare tests/bench/directories
EXTRA_PROGRAMS += $(BENCHMARKS)
tests_bench_abi_SOURCES = tests/bench/abi.c $(MACHINE_SOURCES)
tests_bench_abi_CFLAGS = $(TEST_CFLAGS)
tests_bench_abi_LDADD = plugin/libdosplug.la $(GLIB_LIBS)
tests_bench_abi_LDFLAGS = -no-install
tests_bench_bare_SOURCES = tests/bench/bare.c
tests_bench_bare_CFLAGS = $(TEST_CFLAGS) $(UNICORN_CFLAGS)
tests_bench_bare_LDADD = $(UNICORN_LIBS)
tests_bench_directories_SOURCES = tests/bench/directories.c $(MACHINE_SOURCES)
tests_bench_directories_CFLAGS = $(TEST_CFLAGS)
tests_bench_directories_LDADD = plugin/libdosplug.la $(GLIB_LIBS)
tests_bench_directories_LDFLAGS = -no-install
CLEANFILES += $(BENCHMARKS)
EXTRA_DIST += tests/bench/compare.py tests/bench/dosbox-dos tests/bench/report.py \
	tests/bench/jobs.py tests/bench/sort.asm tests/bench/workloads.asm

bench-programs: $(BENCHMARKS)

bench: all
	@$(MAKE) $(AM_MAKEFLAGS) bench-programs
	@python3 -B $(srcdir)/tests/bench/report.py . $(BENCH_FLAGS)
