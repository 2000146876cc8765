# DOS's tables in guest memory.
core_libcore_la_SOURCES += \
	core/tables/cds.c core/tables/cds.h \
	core/tables/dpb.c core/tables/dpb.h \
	core/tables/lists.c core/tables/lists.h \
	core/tables/sft.c core/tables/sft.h \
	core/tables/tables.h
