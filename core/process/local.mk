# Programs and their memory.
core_libcore_la_SOURCES += \
	core/process/exec.c core/process/exec.h \
	core/process/launch.c core/process/launch.h \
	core/process/loader.c core/process/loader.h \
	core/process/lookup.c core/process/lookup.h \
	core/process/memory.c core/process/memory.h \
	core/process/personality-switch.c core/process/personality-switch.h \
	core/process/psp.c core/process/psp.h \
	core/process/sniff.c core/process/sniff.h \
	core/process/terminate.c core/process/terminate.h
