/* Searches by long name. Unlike the old kind, they have handles and must be closed. */
#ifndef CORE_LONG_NAMES_LONG_SEARCH_H
#define CORE_LONG_NAMES_LONG_SEARCH_H

#include "core/files/paths.h"
#include "core/guest/layouts.h"

enum
{
  LONG_SEARCH_LIMIT = 64
};

typedef struct
{
  SearchState search; /* for every entry; the pattern is applied afterwards */
  char pattern[FS_LONG_NAME_SIZE];
  uint8_t required;
  uint16_t owner;
} LongSearch;

/* Calls `act` on each entry that fits, with the path naming it. Attributes are as for 714Eh: those
 * allowed in the low byte, those required in the high. Succeeds if `act` ever did. */
DosError long_search_each (Dos *dos, Path *path, uint16_t attributes,
                           DosError (*act) (Dos *dos, const Path *path, const FsEntry *entry));

void long_search_close_owned (Dos *dos, uint16_t psp);
void long_search_close_all (Dos *dos);

#endif
