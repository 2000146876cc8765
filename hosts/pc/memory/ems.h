/* Expanded memory: its pages, their owners, and the frame that shows four of them. ems.c has these;
 * ems-calls.c has INT 67h. */
#ifndef HOSTS_PC_MEMORY_EMS_H
#define HOSTS_PC_MEMORY_EMS_H

#include "hosts/pc/bios/services.h"

enum
{
  EMS_FRAME_SEGMENT = 0xC000,
  EMS_PHYSICAL_PAGES = 4,
  EMS_PAGE = 16 * KIBIBYTE,
  EMS_PAGES = 1024,
  EMS_HANDLES = 255,
  EMS_NAME_SIZE = 8,
  EMS_NO_PAGE = 0xFFFF
};

typedef enum
{
  EMS_OK = 0x00,
  EMS_FAILED = 0x80,
  EMS_BAD_HANDLE = 0x83,
  EMS_BAD_FUNCTION = 0x84,
  EMS_NO_HANDLES = 0x85,
  EMS_MAP_IS_SAVED = 0x86,
  EMS_MORE_THAN_EXIST = 0x87,
  EMS_MORE_THAN_FREE = 0x88,
  EMS_ZERO_PAGES = 0x89,
  EMS_BAD_PAGE = 0x8A,
  EMS_BAD_PHYSICAL_PAGE = 0x8B,
  EMS_ALREADY_SAVED = 0x8D,
  EMS_NOT_SAVED = 0x8E,
  EMS_BAD_SUBFUNCTION = 0x8F,
  EMS_UNSUPPORTED = 0x91,
  EMS_MOVE_OVERLAPPED = 0x92,
  EMS_PAST_HANDLE = 0x93,
  EMS_BAD_OFFSET = 0x95,
  EMS_TOO_LONG = 0x96,
  EMS_EXCHANGE_OVERLAPS = 0x97,
  EMS_BAD_MEMORY_TYPE = 0x98,
  EMS_NAME_NOT_FOUND = 0xA0,
  EMS_BAD_NAME = 0xA1,
  EMS_PAST_MEBIBYTE = 0xA2,
  EMS_BAD_MAP = 0xA3,
  EMS_DENIED = 0xA4
} EmsError;

typedef struct
{
  GArray *pages; /* of uint16_t, by logical number; NULL if the handle is not open */
  uint8_t name[EMS_NAME_SIZE];
  gboolean has_saved;
  uint16_t saved[EMS_PHYSICAL_PAGES];
} EmsHandle;

struct Ems
{
  Pc *pc;
  uint8_t *pool; /* all pages; NULL until the first is allocated */
  gboolean is_taken[EMS_PAGES];
  unsigned free_pages;
  EmsHandle handles[EMS_HANDLES];
  uint16_t map[EMS_PHYSICAL_PAGES];   /* the page in each, as the guest has it */
  uint16_t shown[EMS_PHYSICAL_PAGES]; /* an unmapped physical page goes on showing its last page */
};

/* Gives a handle that many pages, and opens it if need be. */
EmsError ems_resize (Ems *ems, EmsHandle *handle, unsigned count);
void ems_close (Ems *ems, EmsHandle *handle);

/* Puts a page, or EMS_NO_PAGE, into a physical page. Both numbers may come from the guest. */
EmsError ems_map (Ems *ems, unsigned physical, uint16_t page);

/* Copies between a buffer and a handle's bytes, which must exist. */
void ems_read (const Ems *ems, const EmsHandle *handle, uint32_t offset, uint8_t *data,
               uint32_t count);
void ems_write (Ems *ems, const EmsHandle *handle, uint32_t offset, const uint8_t *data,
                uint32_t count);

#endif
