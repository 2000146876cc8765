/* Finds the project's own files, in the build tree or installed, even if the installation has
 * moved. */
#ifndef HOSTS_RUN_LOCATE_H
#define HOSTS_RUN_LOCATE_H

#include "dosplug.h"

#include <glib.h>

typedef enum
{
  INSTALL_BIN,     /* bindir */
  INSTALL_LIB,     /* libdir */
  INSTALL_PKGLIB,  /* pkglibdir */
  INSTALL_LIBEXEC, /* pkglibexecdir */
  INSTALL_DATA     /* pkgdatadir */
} InstallDirectory;

/* The absolute path of the file that is `built` below the build directory, and is installed in
 * `directory` under the same base name. NULL if there is none. Free it. For example:
 *
 *     locate (INSTALL_BIN, "cli/dosplug")     locate (INSTALL_PKGLIB, "hosts/.libs/unicorn.so") */
char *locate (InstallDirectory directory, const char *built);

/* Loads the library for good: $DOSPLUG_LIBRARY, or the one that came with this program. */
const DosplugApi *locate_library (GError **error);

#endif
