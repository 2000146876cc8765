/* dosplug's catalog extension: what the personalities are.             SPDX-License-Identifier: MIT
 *
 * The rules of dosplug.h hold here too. */
#ifndef DOSPLUG_CATALOG_H
#define DOSPLUG_CATALOG_H

#include "dosplug.h"

#define DOSPLUG_CATALOG "dosplug.catalog/1"

/* One thing that is true of a personality, as a personality file would say it. */
typedef struct DosplugProperty
{
  uint32_t size;
  const char *section; /* personality, calls or quirks */
  const char *key;
  const char *value;
  const char *meaning; /* for people; may be empty */
} DosplugProperty;

typedef struct DosplugCatalogApi
{
  uint32_t size;

  /* The name of a built-in personality, oldest first; NULL past the last. Static. Any thread. */
  const char *(*name) (uint32_t index);
  /* Calls `visit` for each property of the personality that is in force. Every personality has the
   * same keys in the same order. The strings hold until `visit` returns. */
  void (*describe) (const Dosplug *dos,
                    void (*visit) (void *context, const DosplugProperty *property), void *context);
} DosplugCatalogApi;

#endif
