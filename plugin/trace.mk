include_HEADERS += plugin/dosplug-trace.h
