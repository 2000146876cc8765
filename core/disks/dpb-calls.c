/* Answers the calls on drive parameter blocks: 1Fh, 32h and 53h. */
#include "core/disks/disk.h"
#include "core/dos.h"
#include "core/tables/dpb.h"
#include "core/tables/lists.h"

static DosError
get_dpb (Dos *dos, Registers *r, uint8_t number)
{
  const Layout layout = dos->personality->profile.layout;
  FsVolume volume;
  Letter letter;
  uint8_t drive = 0;
  const DosError error = disk_volume (dos, number, &volume, &drive);

  if (error || dos->drives[drive].flags & LETTER_NETWORK)
    return error ? error : DOS_ERROR_INVALID_DRIVE;
  tables_expose (dos);
  dpb_store (dos, layout, drive);
  letter_load (dos, number ? (uint8_t) (number - 1) : letter_current (dos), &letter);

  const Far dpb = letter.has_foreign_dpb ? letter.dpb : dpb_address (dos, layout, drive);

  r->ds = dpb.segment;
  r->bx = dpb.offset;
  return DOS_OK;
}

DosError
dos_get_current_dpb (Dos *dos, Registers *r)
{
  return get_dpb (dos, r, 0);
}

DosError
dos_get_dpb (Dos *dos, Registers *r)
{
  return get_dpb (dos, r, r->dl);
}

/* The drive, the driver and the link are the caller's to fill in. */
DosError
dos_build_dpb (Dos *dos, Registers *r)
{
  Bpb bpb;

  guest_load (&dos->guest, ds_si (r), &bpb, sizeof bpb);
  dpb_build (dos, dos->personality->profile.layout, far_at (r->es, r->bp), &bpb);
  return DOS_OK;
}
