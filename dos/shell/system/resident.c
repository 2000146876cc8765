/* Reads and writes the variables of the resident part. */
#include "system/resident.h"

enum
{
  HEAD = 0x100,
  SHARED = HEAD + RESIDENT_HEAD_SIZE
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
resident_has_head (const char *head)
{
  char own[RESIDENT_HEAD_SIZE];

  far_read (psp, HEAD, own, sizeof own);
  return memcmp (own, head, sizeof own) == 0;
}

bool
resident_is_at (uint16_t segment)
{
  char head[RESIDENT_HEAD_SIZE];

  far_read (segment, HEAD, head, sizeof head);
  return resident_has_head (head);
}
