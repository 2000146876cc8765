# The tracing extension.
include_HEADERS += plugin/dosplug-trace.h
plugin_libdosplug_la_SOURCES += \
	plugin/trace/context.c plugin/trace/context.h \
	plugin/trace/decode.c plugin/trace/decode.h \
	plugin/trace/fields.h \
	plugin/trace/forcing.c plugin/trace/forcing.h \
	plugin/trace/format.c plugin/trace/format.h \
	plugin/trace/layouts.c plugin/trace/layouts.h \
	plugin/trace/stage.c plugin/trace/stage.h \
	plugin/trace/trace.c plugin/trace/trace.h \
	plugin/trace/values.c plugin/trace/values.h
