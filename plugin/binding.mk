# The binding extension. The library must be built with $(FFI_CFLAGS) and $(FFI_LIBS).
include_HEADERS += plugin/dosplug-binding.h
plugin_libdosplug_la_SOURCES += plugin/binding.c plugin/binding.h
