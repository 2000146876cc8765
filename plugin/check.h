/* The check of a DosplugHost, and the extension that says what is wrong with one. */
#ifndef PLUGIN_CHECK_H
#define PLUGIN_CHECK_H

#include "dosplug-check.h"

extern const DosplugCheckApi plugin_check_api;

/* Copies as much of the host as this library knows. Returns what is wrong with it, or NULL. */
const char *check_host (const DosplugHost *host, DosplugHost *known);

#endif
