/* Reading a command's argument into an FCB. */
#ifndef CORE_FCB_FCB_PARSE_H
#define CORE_FCB_FCB_PARSE_H

#include "core/files/names.h"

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
const char *fcb_parse (const Dos *dos, const char *text, uint8_t flags, ParsedName *parsed,
                       uint8_t *status);

#endif
