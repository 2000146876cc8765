/* Open files and their entries in the system file table. */
#ifndef CORE_FILES_FILE_ENTRIES_H
#define CORE_FILES_FILE_ENTRIES_H

#include "core/files/file-table.h"

/* Starts with one reference, and in no table. */
OpenFile *file_new (const Dos *dos, FileKind kind, uint16_t mode);
uint32_t file_size (const OpenFile *file);

/* The file in an entry, or NULL. Both hold until the call ends. */
OpenFile *file_table_get (Dos *dos, uint8_t index);
OpenFile *file_by_number (Dos *dos, uint8_t number);
/* Writes the entry of a borrowed file now; and of all, when a call ends. */
void file_return (Dos *dos, OpenFile *file);
void file_table_return_all (Dos *dos);

bool file_table_find_free (Dos *dos, uint8_t *index);
/* The file that a free entry still names, since a program has set its count to 0; or NULL. */
OpenFile *file_table_left_in (const Dos *dos, uint8_t index);
void file_table_set (Dos *dos, OpenFile *file, uint8_t index);

/* Before and after another layout's table becomes the active one. */
void file_table_fetch_all (Dos *dos);
void file_table_move_all (Dos *dos);

void file_take_entry (Dos *dos, OpenFile *file, const SftEntry *entry);
SftEntry file_make_entry (const Dos *dos, Layout layout, const OpenFile *file);

#endif
