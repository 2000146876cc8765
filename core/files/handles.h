/* Handles: indices into the current process's JFT, whose bytes index the system file table. */
#ifndef CORE_FILES_HANDLES_H
#define CORE_FILES_HANDLES_H

#include "core/files/file-table.h"

enum
{
  HANDLE_INPUT,
  HANDLE_OUTPUT,
  HANDLE_ERROR,
  HANDLE_AUX,
  HANDLE_PRINTER
};

uint16_t handle_count (const Dos *dos);
Far handle_table (const Dos *dos);
/* Where the handle's byte is. False if the table is not that long. */
bool jft_entry_address (const Dos *dos, uint16_t handle, Far *jft_entry);
OpenFile *handle_lookup (Dos *dos, uint16_t handle);
bool handle_find_free (const Dos *dos, uint16_t *handle);
void handle_set (const Dos *dos, uint16_t handle, uint8_t index);
DosError handle_close (Dos *dos, uint16_t handle);
/* If it is open, and when there is nobody to tell of an error. */
void handle_close_quietly (Dos *dos, uint16_t handle);
/* Closes a file and frees every process's handles on it, as SHARE does. */
void handle_close_everywhere (Dos *dos, OpenFile *file);
/* Closes every handle of the current process. */
void handle_close_all (Dos *dos);

#endif
