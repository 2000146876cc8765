/* The part of the swappable data area in which DOS and a redirector hand each other arguments. */
#ifndef CORE_DRIVERS_WORK_AREA_H
#define CORE_DRIVERS_WORK_AREA_H

#include "core/dos.h"

/* Offsets in the swappable data area. They moved in DOS 4. */
typedef struct
{
  uint16_t caller_ax, process, names[2], search, found, spare_cds, fcb_names[2];
  uint16_t attributes, mode, drive, caller_frame, file, cds, name_pointers;
  uint16_t has_moved, dpb, next_address, position; /* of a read or write */
  uint16_t error_stack, disk_stack, console_stack; /* their tops */
} WorkArea;

enum
{
  WORK_NAME_SIZE = 128,
  WORK_EXTENDED_OPEN = 0x2DD, /* the action, attributes and mode of 6Ch */
  WORK_END = 0x2E8
};

static inline const WorkArea *
work_area (const Dos *dos)
{
  /* clang-format off */
  static const WorkArea
    dos_3 = { 0x18, 0x1A, { 0x92, 0x112 }, 0x192, 0x1A7, 0x1C7, { 0x218, 0x224 },
              0x23A, 0x23B, 0x243, 0x250, 0x268, 0x26C, 0x27C,
              0x241, 0x256, 0x282, 0x292, 0x438, 0x5B8, 0x738 },
    dos_4 = { 0x1A, 0x1C, { 0x9E, 0x11E }, 0x19E, 0x1B3, 0x1D3, { 0x22B, 0x237 },
              0x24D, 0x24E, 0x256, 0x264, 0x27E, 0x282, 0x292,
              0x254, 0x26A, 0x298, 0x2AE, 0x480, 0x600, 0x780 };
  /* clang-format on */

  return dos->tables.active_layout == LAYOUT_3 ? &dos_3 : &dos_4;
}

#define WORK_FIELD(dos, field) far_add ((dos)->kernel.sda, work_area (dos)->field)

#endif
