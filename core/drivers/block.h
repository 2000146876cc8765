/* Drives whose sectors come from a block device driver in guest memory. */
#ifndef CORE_DRIVERS_BLOCK_H
#define CORE_DRIVERS_BLOCK_H

#include "core/drivers/block-cache.h"

/* The header of the driver that a drive has, for INT 24h. */
static inline Far
drive_driver (const Dos *dos, uint8_t drive)
{
  const BlockUnit *unit = drive < DRIVE_COUNT ? dos->drives[drive].unit : NULL;

  return unit ? unit->header : KERNEL_FIELD (dos, block_device);
}

/* A Drive for one of a driver's units. `bpb` may be NULL. */
Drive block_drive_new (Dos *dos, Far header, uint8_t number, const Bpb *bpb);

/* Before a call uses the drive that a letter stands for: attaches one whose DPB a program has made,
 * and asks its driver, if it has one, whether the disk has changed. False if there is no drive. */
bool block_make_ready (Dos *dos, const Letter *letter);

/* Before each run of a call: forgets the failures of the last. If the call has an answer, it may
 * leave another guest call pending. */
void block_begin_run (Dos *dos);
/* For a handler's error, such as "not found": the failed read behind it, if there was one. */
DosError block_cause_of (Dos *dos, DosError error);
/* Runs with the deferred calls: hands written sectors to their drivers, and asks INT 24h if one
 * fails. Gives the error if the answer was to fail; FAIL_ON_INT24 if it was to abort. */
DosError block_end_calls (Dos *dos);

#endif
