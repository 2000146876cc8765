/* CD-ROM drives, as MSCDEX and its driver present them. Their files are read as any drive's are. */
#ifndef CORE_DISKS_CDROM_H
#define CORE_DISKS_CDROM_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"

#define CD_DRIVER_NAME "MSCD001 "

enum
{
  CD_SECTOR_SIZE = 2048,
  CD_FIRST_DESCRIPTOR = 16
};

bool cdrom_is_drive (const Dos *dos, unsigned drive);
/* Fills in their numbers, from 0 for A:, and returns how many. A drive's index in the list is its
 * unit. */
uint8_t cdrom_list (const Dos *dos, uint8_t drives[]);

uint32_t cdrom_sector_count (const Dos *dos, uint8_t drive);
/* A directory has a volume descriptor that is made up from its label, and otherwise zeros. */
DosError cdrom_read_sector (const Dos *dos, uint8_t drive, uint32_t sector,
                            uint8_t data[CD_SECTOR_SIZE]);
DosError cdrom_read_to_guest (const Dos *dos, uint8_t drive, uint32_t first, uint16_t count,
                              Far buffer);

/* The driver's header, which is brought up to date. */
Far cd_driver_header (const Dos *dos);
/* Carries out a request for the unit that it names, and sets its status. */
void cd_driver_request (const Dos *dos, Far at);

/* ISO 9660 stores a number in both byte orders, one after the other. */
static inline void
cdrom_put_number (uint8_t *at, uint32_t value, unsigned size)
{
  for (unsigned i = 0; i < size; i++)
    at[i] = at[2 * size - 1 - i] = (uint8_t) (value >> 8 * i);
}

#endif
