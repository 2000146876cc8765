/* The binding extension: libffi closures and prepared calls for hosts in the style of DOSBox. */
#ifndef PLUGIN_BINDING_H
#define PLUGIN_BINDING_H

#include "dosplug-binding.h"

extern const DosplugBindingApi plugin_binding_api;

#endif
