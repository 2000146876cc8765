# The DOS itself.
noinst_LTLIBRARIES += core/libcore.la
core_libcore_la_SOURCES = \
	core/call-state.c core/call-state.h \
	core/dos.c core/dos.h \
	core/observer.h

include core/entry/local.mk
include core/process/local.mk
include core/fcb/local.mk
include core/long-names/local.mk
include core/files/local.mk
include core/console/local.mk
include core/disks/local.mk
include core/system/local.mk
include core/drivers/local.mk
include core/tables/local.mk
include core/calls/local.mk
include core/guest/local.mk
include core/state/local.mk
