/* Searching a directory, by long names where DOS has them. */
#ifndef DOS_SHELL_SYSTEM_SEARCH_H
#define DOS_SHELL_SYSTEM_SEARCH_H

#include "system/types.h"

enum
{
  SHORT_NAME_SIZE = 13,
  DTA_SIZE = 43
};

typedef struct
{
  uint32_t size;
  uint16_t time, date;
  uint8_t attributes;
  uint8_t tag; /* for the use of a listing's owner */
  char short_name[SHORT_NAME_SIZE];
  char name[PATH_SIZE]; /* the long one, or the short one again */
} Entry;

typedef struct
{
  bool is_long; /* and still open */
  uint16_t handle;
  uint8_t dta[DTA_SIZE];
} Search;

/* False, with `dos_error` set, when there is no more. The search has then closed itself. */
bool search_first (Search *search, const char *pattern, uint16_t attributes, Entry *entry);
bool search_next (Search *search, Entry *entry);
void search_close (Search *search);

/* The first match alone. */
bool search_one (const char *pattern, uint16_t attributes, Entry *entry);

/* A command that is given up leaves searches open, and search_close_all closes them: all but those
 * that were kept, which must be the latest when that is done. */
void search_keep (const Search *search);
void search_close_all (void);

#endif
