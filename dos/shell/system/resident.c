/* Reaching the resident part. */
#include "system/resident.h"

enum
{
  SIGNATURE = 0x103,
  SIGNATURE_SIZE = 5,
  SHARED = SIGNATURE + SIGNATURE_SIZE
};

Resident resident;

void
resident_read (void)
{
  far_read (psp, SHARED, &resident, sizeof resident);
}

void
resident_write (void)
{
  far_write (psp, SHARED, &resident, sizeof resident);
}

void
resident_set_mode (Mode mode)
{
  resident.mode = (uint16_t) mode;
  far_set_word (psp, SHARED, resident.mode);
}

bool
resident_is_at (uint16_t segment)
{
  char ours[SIGNATURE_SIZE], theirs[SIGNATURE_SIZE];

  far_read (psp, SIGNATURE, ours, SIGNATURE_SIZE);
  far_read (segment, SIGNATURE, theirs, SIGNATURE_SIZE);
  return memcmp (ours, theirs, SIGNATURE_SIZE) == 0;
}
