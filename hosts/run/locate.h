/* Finds the project's own files, in the build tree or installed, even if the installation has
 * moved. */
#ifndef HOSTS_RUN_LOCATE_H
#define HOSTS_RUN_LOCATE_H

#include "dosplug.h"

#include <glib.h>

typedef enum
{
  PLACE_BIN,     /* bindir */
  PLACE_LIB,     /* libdir */
  PLACE_PKGLIB,  /* pkglibdir */
  PLACE_LIBEXEC, /* pkglibexecdir */
  PLACE_DATA     /* pkgdatadir */
} Place;

/* The absolute path of the file that is `built` below the build directory, and is installed in
 * `place` under the same base name. NULL if there is none. Free it. For example:
 *
 *     locate (PLACE_BIN, "cli/dosplug")     locate (PLACE_PKGLIB, "hosts/.libs/unicorn.so") */
char *locate (Place place, const char *built);

/* Loads the library for good: $DOSPLUG_LIBRARY, or the one that came with this program. */
const DosplugApi *locate_library (GError **error);

#endif
