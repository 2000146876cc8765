# The shared object. Its version is current:revision:age; the soname stays at 0 as the ABI grows.
lib_LTLIBRARIES += plugin/libdosplug.la
include_HEADERS += plugin/dosplug.h plugin/dosplug-catalog.h plugin/dosplug-drive.h plugin/dosplug-check.h
include_HEADERS += plugin/dosplug-device.h plugin/dosplug-state.h
pkgconfig_DATA = plugin/dosplug.pc

plugin_libdosplug_la_SOURCES = plugin/entry.c plugin/instance.c plugin/instance.h \
	plugin/settings.c plugin/settings.h plugin/catalog.c plugin/catalog.h \
	plugin/check.c plugin/check.h plugin/device.c plugin/device.h plugin/state.c plugin/state.h \
	plugin/drive.c plugin/drive.h \
	plugin/key-file.c plugin/key-file.h plugin/personality-file.c plugin/personality-file.h
plugin_libdosplug_la_CPPFLAGS = $(AM_CPPFLAGS) $(FFI_CFLAGS)
plugin_libdosplug_la_LIBADD = core/libcore.la hostfs/libhostfs.la $(GLIB_LIBS) $(FFI_LIBS)
plugin_libdosplug_la_LDFLAGS = -version-info 0:0:0 -export-symbols-regex '^dosplug_entry$$'

include plugin/binding.mk
include plugin/trace/local.mk
