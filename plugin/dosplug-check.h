/* dosplug's check extension: why `create` fails.                       SPDX-License-Identifier: MIT
 *
 * When `create` fails there is no instance to hold a message, so ask here.
 *
 * The rules of dosplug.h hold here too. */
#ifndef DOSPLUG_CHECK_H
#define DOSPLUG_CHECK_H

#include "dosplug.h"

#define DOSPLUG_CHECK "dosplug.check/1"

typedef struct DosplugCheckApi
{
  uint32_t size;

  /* One line that says why `create` refuses this host, or NULL if it does not. The line is static.
   * Any thread. */
  const char *(*host) (const DosplugHost *host);
} DosplugCheckApi;

#endif
