/* Opening and creating, for handles and FCBs alike. */
#ifndef CORE_FILES_OPEN_H
#define CORE_FILES_OPEN_H

#include "core/files/file-table.h"
#include "core/files/paths.h"

/* What to do, as 6Ch takes it in DX. */
enum
{
  ACTION_OPEN = 0x01,
  ACTION_REPLACE = 0x02,
  ACTION_CREATE = 0x10
};

enum
{
  ACCESS_READ_QUIETLY = 4 /* DOS 7: it leaves the date of the last access alone */
};

/* What was done, as 6Ch reports it in CX. */
typedef enum
{
  OUTCOME_OPENED = 1,
  OUTCOME_CREATED,
  OUTCOME_REPLACED
} OpenOutcome;

typedef struct
{
  uint16_t mode, action, attributes;
  bool is_extended; /* by 6Ch */
  OpenOutcome outcome;
} OpenRequest;

/* The file is in no table yet. */
DosError open_path (Dos *dos, Path *path, OpenRequest *opening, OpenFile **file);
/* 6Ch, with its path read by `parse`. */
DosError open_extended (Dos *dos, Registers *r, PathParser parse);

#endif
