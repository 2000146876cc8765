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

/* Deletes each entry that fits. Attributes are as for 714Eh: those allowed in the low byte, those
 * required in the high. */
DosError long_search_delete (Dos *dos, Path *path, uint16_t attributes);

void long_search_close_owned (Dos *dos, uint16_t psp);
void long_search_close_all (Dos *dos);

#endif
