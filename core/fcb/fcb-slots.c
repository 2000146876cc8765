/* The files that are kept open for FCBs. */
#include "core/dos.h"

void
fcb_release (Dos *dos, FcbSlot *slot)
{
  if (slot->file)
    file_destroy (dos, g_steal_pointer (&slot->file));
}

void
fcb_close_own (Dos *dos)
{
  for (FcbSlot *slot = dos->fcbs.slots; slot < dos->fcbs.slots + FCB_LIMIT; slot++)
    if (slot->file && file_is_own (dos, slot->file))
      fcb_release (dos, slot);
}

void
fcb_close_drive (Dos *dos, uint8_t drive)
{
  for (FcbSlot *slot = dos->fcbs.slots; slot < dos->fcbs.slots + FCB_LIMIT; slot++)
    if (slot->file && slot->file->drive == drive)
      fcb_release (dos, slot);
}

void
fcb_close_all (Dos *dos)
{
  for (FcbSlot *slot = dos->fcbs.slots; slot < dos->fcbs.slots + FCB_LIMIT; slot++)
    fcb_release (dos, slot);
}

FcbSlot *
fcb_adopt (Dos *dos, OpenFile *file, uint16_t serial)
{
  FcbSlot *oldest = dos->fcbs.slots;

  for (FcbSlot *slot = oldest; slot < dos->fcbs.slots + FCB_LIMIT && oldest->file; slot++)
    if (!slot->file || slot->last_use < oldest->last_use)
      oldest = slot;
  fcb_release (dos, oldest);
  *oldest = (FcbSlot){ file, serial, ++dos->fcbs.uses, file_size (file) };
  return oldest;
}

FcbSlot *
fcb_find_slot (Dos *dos, const FcbLink *link)
{
  for (FcbSlot *slot = dos->fcbs.slots; slot < dos->fcbs.slots + FCB_LIMIT; slot++)
    if (slot->file && slot->serial == link->serial && link->flags & (LINK_OPEN | LINK_CLOSED))
      {
        slot->last_use = ++dos->fcbs.uses;
        return slot;
      }
  return NULL;
}
