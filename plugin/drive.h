/* The drive extension. */
#ifndef PLUGIN_DRIVE_H
#define PLUGIN_DRIVE_H

#include "dosplug-drive.h"

extern const DosplugDriveApi plugin_drive_api;

/* The ABI's `mount`: `insert_path`, for a letter that is free. */
DosplugStatus drive_mount (Dosplug *instance, char letter, const char *path, const char *options);

#endif
