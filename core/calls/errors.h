/* What DOS says about an error: the code in AX, and the extended error of 59h. */
#ifndef CORE_CALLS_ERRORS_H
#define CORE_CALLS_ERRORS_H

#include "core/calls/calls.h"

typedef enum
{
  LOCUS_UNKNOWN = 1,
  LOCUS_DISK,
  LOCUS_NETWORK,
  LOCUS_DEVICE,
  LOCUS_MEMORY
} Locus;

/* Why a call failed, where kernels that give different codes for it must be told apart. */
typedef enum
{
  CAUSE_NONE,
  CAUSE_EMPTY_PATH = 1 << 0,
  CAUSE_DRIVE_ALONE = 1 << 1,
  CAUSE_BAD_DRIVE = 1 << 2,
  CAUSE_NO_NAME = 1 << 3,       /* the last component starts with what cannot start a name */
  CAUSE_BAD_NAME = 1 << 4,      /* it goes wrong later */
  CAUSE_BAD_DIRECTORY = 1 << 5, /* another component is malformed */
  CAUSE_WILDCARD = 1 << 6,
  CAUSE_WILD_DIRECTORY = 1 << 7,
  CAUSE_STRAY_SEPARATOR = 1 << 8,
  CAUSE_ABOVE_ROOT = 1 << 9,
  CAUSE_NETWORK = 1 << 10,
  CAUSE_NEW_NAME = 1 << 11, /* any of those, or a missing directory, in the second path of 56h */

  /* What a good path names, which is not what the call works on. */
  CAUSE_MISSING = 1 << 12,
  CAUSE_FILE = 1 << 13,
  CAUSE_DIRECTORY = 1 << 14,
  CAUSE_ROOT = 1 << 15,
  CAUSE_DEVICE = 1 << 16,

  /* Comes with another cause: the last component is all dots, or starts with a blank. */
  CAUSE_HOLLOW_NAME = 1 << 17,

  CAUSES_EMPTY = CAUSE_EMPTY_PATH | CAUSE_DRIVE_ALONE,
  CAUSES_MALFORMED = CAUSE_NO_NAME | CAUSE_BAD_NAME,
  CAUSES_BAD_PATH = CAUSES_EMPTY | CAUSES_MALFORMED | CAUSE_BAD_DRIVE | CAUSE_BAD_DIRECTORY
                    | CAUSE_WILD_DIRECTORY | CAUSE_STRAY_SEPARATOR | CAUSE_ABOVE_ROOT
} ErrorCause;

/* Whether a disk or device has failed, so that nothing is known of what was looked for. */
static inline bool
error_is_of_device (DosError error)
{
  return (error >= DOS_ERROR_WRITE_PROTECT && error <= DOS_ERROR_GENERAL_FAILURE)
         || error == DOS_ERROR_WRONG_DISK;
}

/* The error as this personality has it. */
DosError error_of_personality (const Dos *dos, const Call *call, DosError error);

/* Stores the extended error, which 59h gives. */
void error_set_extended (Dos *dos, DosError error);
/* The code that the call returns for it, to a caller that has this in AL. */
uint16_t error_for_caller (const Dos *dos, const Call *call, DosError error, uint8_t al);

#endif
