/* The kinds of drive that scenarios are played on. */
#ifndef TESTS_FAULTS_DRIVE_KINDS_H
#define TESTS_FAULTS_DRIVE_KINDS_H

#include "tests/support/machine.h"

/* A drive lives in one directory, which has "base", a directory or an image, and an overlay's
 * "top". */
typedef struct DriveKind DriveKind;
struct DriveKind
{
  const char *name;
  unsigned fat_bits; /* of the image; 0 for a directory */
  bool has_overlay;
  /* Puts the disk in drive D: of a machine that has started. */
  DosplugStatus (*insert) (const DriveKind *kind, Machine *machine, const char *directory);
  /* If not NULL, stands in for machine_int (machine, 0x21), to play a guest's driver too. It
   * returns when the call has, or when DOS has called INT 24h. */
  void (*call) (Machine *machine);
};

extern const DriveKind drive_kinds[]; /* up to one with no name */

/* Makes `directory` hold a drive that is as scenario_setup leaves it. */
void drive_restore (const DriveKind *kind, const char *directory);
/* The path of its base, as a new string. */
char *drive_base (const char *directory);

#endif
