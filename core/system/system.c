/* Small calls about DOS itself: its version, its switches, its flags and the vectors. */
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
dos_get_version (Dos *dos, Registers *r)
{
  const Profile *profile = &dos->personality->profile;
  const bool in_psp = has_quirk (dos, QUIRK_VERSION_IN_PSP);

  r->bh = in_psp && r->al == 1 ? 0 : profile->oem; /* no flag is set: DOS is not in ROM */
  r->bl = profile->revision;
  r->cx = 0;
  r->ax = in_psp ? guest_word (&dos->guest, PSP_FIELD (current_psp (dos), version))
                 : (uint16_t) (profile->minor << 8 | profile->major);
  return DOS_OK;
}

DosError
dos_get_true_version (Dos *dos, Registers *r)
{
  r->bl = dos->personality->profile.major;
  r->bh = dos->personality->profile.minor;
  r->dx = 0;
  return DOS_OK;
}

/* 10h says single-user, and 67h is the kernel of DR DOS 6.0. */
DosError
dos_get_dr_dos_version (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->ax = r->dx = 0x1067;
  return DOS_OK;
}

/* Programs show the text, or look for the kernel's name and build in it. */
DosError
dos_get_freedos_release (Dos *dos, Registers *r)
{
  const Profile *profile = &dos->personality->profile;
  const Far release = KERNEL_FIELD (dos, text);
  char text[KERNEL_TEXT_SIZE];

  g_snprintf (text, sizeof text, "FreeDOS kernel 20%02u (build 20%02u OEM:0x%02x) [dosplug]\n",
              profile->revision, profile->revision, profile->oem);
  guest_set_string (&dos->guest, release, text);
  r->dx = release.segment;
  r->ax = release.offset;
  return DOS_OK;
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

/* The flag is kept for programs to read back. The host's file system does its own checking. */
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

/* Makes another call, with registers from memory. */
DosError
dos_call_as_server (Dos *dos, Registers *r)
{
  ServerRegisters given;

  if (dos->call.as_server)
    {
      r->ax = DOS_ERROR_INVALID_FUNCTION;
      set_flag (r, FLAG_CARRY, true);
      return DOS_ERROR_INVALID_FUNCTION;
    }
  guest_load (&dos->guest, ds_dx (r), &given, sizeof given);
  memcpy (r->words, &given, offsetof (ServerRegisters, ds)); /* AX to DI are in the same order */
  r->ds = given.ds;
  r->es = given.es;
  dos->call.as_server = true;
  return suspend_for (dos, SUSPEND_OTHER_CALL);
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
