/* The state extension. */
#ifndef PLUGIN_STATE_H
#define PLUGIN_STATE_H

#include "dosplug-state.h"

extern const DosplugStateApi plugin_state_api;

#endif
