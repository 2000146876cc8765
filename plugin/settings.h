/* The ABI's set and get. */
#ifndef PLUGIN_SETTINGS_H
#define PLUGIN_SETTINGS_H

#include "dosplug.h"

DosplugStatus settings_set (Dosplug *instance, const char *key, const char *value);
const char *settings_get (Dosplug *instance, const char *key);

#endif
