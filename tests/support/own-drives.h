/* An emulator's own drives, for dosplug-drive.h: a directory by files, and an image by sectors. */
#ifndef TESTS_SUPPORT_OWN_DRIVES_H
#define TESTS_SUPPORT_OWN_DRIVES_H

#include "dosplug-drive.h"

/* `release` frees what each holds. */
DosplugFiles own_files (const char *directory);
DosplugDisk own_disk (const char *path, uint32_t sector_size);

#endif
