# The clock, countries, and DOS's own segment.
core_libcore_la_SOURCES += \
	core/system/clock.c core/system/clock.h \
	core/system/country-formats.c \
	core/system/country.c core/system/country.h \
	core/system/ems-driver.c core/system/ems-driver.h \
	core/system/kernel.c core/system/kernel.h \
	core/system/multiplex.c core/system/multiplex.h \
	core/system/refusals.c core/system/refusals.h \
	core/system/shell-calls.c \
	core/system/stubs.c \
	core/system/system.c \
	core/system/version.c \
	core/system/windows.c core/system/windows.h
