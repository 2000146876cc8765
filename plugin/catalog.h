/* The catalog extension. */
#ifndef PLUGIN_CATALOG_H
#define PLUGIN_CATALOG_H

#include "dosplug-catalog.h"

extern const DosplugCatalogApi plugin_catalog_api;

#endif
