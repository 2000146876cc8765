/* Stands in for the library (DOSPLUG_LIBRARY), and supplies drive C: through dosplug-drive.h. */
#include <dlfcn.h>

#include "tests/support/own-drives.h"

static const DosplugApi *library;
static DosplugApi api;

static DosplugStatus
mount_own (Dosplug *dos, char letter, const char *path, const char *options)
{
  const DosplugDriveApi *drives = library->extension (DOSPLUG_DRIVE);

  if (letter != 'C')
    return library->mount (dos, letter, path, options);

  const DosplugFiles files = own_files (path);

  return drives->insert_files (dos, letter, &files, options);
}

__attribute__ ((visibility ("default"))) const DosplugApi *
dosplug_entry (uint32_t abi_version)
{
  library = ((DosplugEntry) dlsym (dlopen (LIBRARY, RTLD_NOW), "dosplug_entry")) (abi_version);
  api = *library;
  api.mount = mount_own;
  return &api;
}
