/* Drives whose sectors come from a block device driver in guest memory. */
#ifndef CORE_DRIVERS_BLOCK_H
#define CORE_DRIVERS_BLOCK_H

#include "core/dos.h"
#include "core/drivers/request.h"
#include "hostfs/device.h"

typedef struct
{
  uint32_t number;
  bool is_whole; /* otherwise only the bytes that were written are known */
  bool is_written;
  uint8_t bytes[]; /* and then as many again, each 1 if that byte was written */
} Sector;

struct BlockUnit
{
  FsDevice device;
  Dos *dos;
  Far header;
  uint8_t number;   /* among its driver's */
  Bpb bpb;          /* all zeros until the driver has given one */
  DosError failure; /* of the last media check, which any read then meets */
  GHashTable *sectors;
  GQueue written; /* the sectors that the driver has not had yet, oldest first */
};

/* The header of the driver that a drive has, for INT 24h. */
static inline Far
drive_driver (const Dos *dos, uint8_t drive)
{
  const BlockUnit *unit = drive < DRIVE_COUNT ? dos->drives[drive].unit : NULL;

  return unit ? unit->header : KERNEL_FIELD (dos, block_device);
}

/* A Drive for one of a driver's units. `bpb` may be NULL. */
Drive block_drive_new (Dos *dos, Far header, uint8_t number, const Bpb *bpb);
bool block_bpb_is_usable (const Bpb *bpb);
/* What is kept of a sector, which at first is nothing. */
Sector *block_sector (BlockUnit *unit, uint32_t number);

/* Before a call uses the drive that a letter stands for: attaches one whose DPB a program has made,
 * and asks its driver, if it has one, whether the disk has changed. False if there is no drive. */
bool block_make_ready (Dos *dos, const Letter *letter);

/* Runs with the deferred calls: hands written sectors to their drivers, and asks INT 24h if one
 * fails. Gives the error if the answer was to fail; FAIL_ON_INT24 if it was to abort. */
DosError block_write_back (Dos *dos);

#endif
