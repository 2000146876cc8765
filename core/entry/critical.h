/* Critical errors: asking INT 24h whether to ignore, retry, abort or fail. */
#ifndef CORE_ENTRY_CRITICAL_H
#define CORE_ENTRY_CRITICAL_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"

/* What INT 24h gets in AH. */
enum
{
  FAULT_WRITE = 0x01,
  FAULT_IN_DIRECTORY = 0x04,
  FAULT_IN_DATA = 0x06,
  FAULT_MAY_FAIL = 0x08,
  FAULT_MAY_RETRY = 0x10,
  FAULT_MAY_IGNORE = 0x20,
  FAULT_IN_DEVICE = 0x80
};

/* Where a call is working. It says so beforehand, and then simply returns any error. */
typedef struct
{
  DosError failure; /* what the call returns if INT 24h says fail; DOS_OK where it is not asked */
  uint8_t flags, drive;
  Far device;
  bool on_violation; /* sharing and lock violations are critical too, as in compatibility mode */
  bool silent;       /* the file was opened with INT 24h switched off */
} Fault;

void critical_in_directory (Dos *dos, uint8_t drive);

bool critical_is_due (const Dos *dos, DosError error);
void critical_raise (Dos *dos, Registers *r, DosError error);
void critical_resume (Dos *dos, Registers *r);

#endif
