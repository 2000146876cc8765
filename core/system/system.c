/* Answers the small calls on DOS's own variables: the vectors, the DTA, the flags and switches, and
 * the swappable data area. */
#include "core/dos.h"
#include "core/guest/builder.h"

static void
give_es_bx (Registers *r, Far pointer)
{
  r->es = pointer.segment;
  r->bx = pointer.offset;
}

static void
give_ds_si (Registers *r, Far pointer)
{
  r->ds = pointer.segment;
  r->si = pointer.offset;
}

DosError
dos_set_vector (Dos *dos, Registers *r)
{
  guest_set_far (&dos->guest, vector_address (r->al), ds_dx (r));
  return DOS_OK;
}

DosError
dos_get_vector (Dos *dos, Registers *r)
{
  give_es_bx (r, guest_far (&dos->guest, vector_address (r->al)));
  return DOS_OK;
}

DosError
dos_set_dta (Dos *dos, Registers *r)
{
  guest_set_far (&dos->guest, SDA_FIELD (dos, dta), ds_dx (r));
  return DOS_OK;
}

DosError
dos_get_dta (Dos *dos, Registers *r)
{
  give_es_bx (r, current_dta (dos));
  return DOS_OK;
}

/* The flag is kept for programs to read back. The OS's file system does its own checking. */
DosError
dos_set_verify (Dos *dos, Registers *r)
{
  if (!has_quirk (dos, QUIRK_INERT_VERIFY))
    dos->verify = r->al & 1;
  return DOS_OK;
}

DosError
dos_get_verify (Dos *dos, Registers *r)
{
  r->al = dos->verify && !has_quirk (dos, QUIRK_INERT_VERIFY);
  return DOS_OK;
}

DosError
dos_get_break (Dos *dos, Registers *r)
{
  r->dl = has_quirk (dos, QUIRK_INERT_BREAK)
              ? 0
              : guest_byte (&dos->guest, SDA_FIELD (dos, break_checking));
  return DOS_OK;
}

DosError
dos_set_break (Dos *dos, Registers *r)
{
  if (!has_quirk (dos, QUIRK_INERT_BREAK))
    guest_set_byte (&dos->guest, SDA_FIELD (dos, break_checking), r->dl & 1);
  return DOS_OK;
}

DosError
dos_exchange_break (Dos *dos, Registers *r)
{
  Registers wanted = *r;

  dos_get_break (dos, r);
  return dos_set_break (dos, &wanted);
}

DosError
dos_get_switch_character (Dos *dos, Registers *r)
{
  r->dl = dos->switch_character;
  r->al = 0;
  return DOS_OK;
}

DosError
dos_set_switch_character (Dos *dos, Registers *r)
{
  if (!has_quirk (dos, QUIRK_FIXED_SWITCH_CHARACTER))
    dos->switch_character = r->dl;
  return DOS_OK;
}

DosError
dos_get_device_availability (Dos *dos, Registers *r)
{
  r->dl = devices_only_in_dev (dos) ? 0x00 : 0xFF;
  return DOS_OK;
}

DosError
dos_set_device_availability (Dos *dos, Registers *r)
{
  if (has_quirk (dos, QUIRK_DEVICE_AVAILABILITY))
    dos->devices_only_in_dev = r->dl == 0;
  return DOS_OK;
}

DosError
dos_get_in_dos (Dos *dos, Registers *r)
{
  give_es_bx (r, SDA_FIELD (dos, in_dos));
  return DOS_OK;
}

DosError
dos_get_swappable_area (Dos *dos, Registers *r)
{
  give_ds_si (r, dos->kernel.sda);
  r->cx = SDA_SIZE;
  r->dx = sizeof (Sda);
  return DOS_OK;
}

DosError
dos_get_swappable_areas (Dos *dos, Registers *r)
{
  enum
  {
    ALWAYS = 0x8000
  };
  StructBuilder builder = { 0 };

  builder_add_word (&builder, 2);
  builder_add_far (&builder, KERNEL_FIELD (dos, sda_rest));
  builder_add_word (&builder, SDA_SIZE - sizeof (Sda));
  builder_add_far (&builder, dos->kernel.sda);
  builder_add_word (&builder, ALWAYS | sizeof (Sda));
  builder_store (&dos->guest, KERNEL_FIELD (dos, swap_areas), &builder);
  give_ds_si (r, KERNEL_FIELD (dos, swap_areas));
  return DOS_OK;
}

/* DOS 4.00 has the next three, and they do nothing there either: code page switching was dropped
 * before its release, and the flag only tunes a wait that the host does here. */

DosError
dos_get_code_page_switch (Dos *dos, Registers *r)
{
  return dos_empty (dos, r);
}

DosError
dos_set_code_page_switch (Dos *dos, Registers *r)
{
  return dos_empty (dos, r);
}

DosError
dos_set_lookahead (Dos *dos, Registers *r)
{
  return dos_empty (dos, r);
}

/* It is passed to installable file systems, and none is installed. */
DosError
dos_control_file_system (Dos *dos G_GNUC_UNUSED, Registers *r G_GNUC_UNUSED)
{
  return DOS_ERROR_INVALID_FUNCTION;
}
