/* Answers the calls that ask which DOS this is: 30h, 3306h, and those of DR DOS and FreeDOS. */
#include "core/dos.h"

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
