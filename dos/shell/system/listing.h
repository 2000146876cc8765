/* A list of directory entries in the memory that is free, for commands that must see them all
 * before they act. There is one, and it is dropped at the end of the command. */
#ifndef DOS_SHELL_SYSTEM_LISTING_H
#define DOS_SHELL_SYSTEM_LISTING_H

#include "system/search.h"

extern uint16_t listing_count;

/* Fails the command when memory is full. */
void listing_insert (uint16_t index, const Entry *entry);
void listing_get (uint16_t index, Entry *entry);

/* Appends what matches, with that tag. False, with `dos_error` set, if nothing does. */
bool listing_add_matches (const char *pattern, uint16_t attributes, uint8_t tag);

/* Forgets the entries from `count` on, which must be the last that were added. */
void listing_cut (uint16_t count);
void listing_free (void);

#endif
