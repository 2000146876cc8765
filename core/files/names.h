/* File names: as text, and in the blank-padded form that FCBs and directories have. */
#ifndef CORE_FILES_NAMES_H
#define CORE_FILES_NAMES_H

#include "core/calls/calls.h"
#include "hostfs/fs.h"

enum
{
  NAME_BASE_SIZE = 8,
  NAME_EXTENSION_SIZE = 3,
  NAME_TEXT_SIZE = 13
};

static inline bool
is_separator (char character)
{
  return character == '\\' || character == '/';
}

char name_upper (const Dos *dos, char character);
/* Whether an FCB's name may hold it. */
bool name_allows (char character);

/* Reads a component of a path into FCB form: in upper case, cut to 8.3, with '*' spread into '?'.
 * Returns where it stopped, at the first character that cannot be part of it. */
const char *name_scan (const Dos *dos, const char *text, char name[FS_NAME_SIZE]);
/* For a name that is in 8.3 form already. */
void name_to_fcb (const char *text, char name[FS_NAME_SIZE]);
void name_to_text (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE]);
bool name_is_wild (const char name[FS_NAME_SIZE]);

/* The flags of 29h. */
enum
{
  PARSE_SKIP_DELIMITER = 0x01,
  PARSE_KEEP_DRIVE = 0x02,
  PARSE_KEEP_BASE = 0x04,
  PARSE_KEEP_EXTENSION = 0x08
};

/* The start of an FCB, as 29h fills it. */
typedef struct
{
  uint8_t drive;
  char name[FS_NAME_SIZE];
} ParsedName;

/* 29h itself. `status` is 0, 1 for a wildcard or FFh for a bad drive. Returns where it stopped. */
const char *name_read_argument (const Dos *dos, const char *text, uint8_t flags, ParsedName *parsed,
                                uint8_t *status);

#endif
