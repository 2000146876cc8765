/* Answers MSCDEX's calls, INT 2Fh 15xxh. With no CD-ROM drive it passes them to the previous
 * handler, since the emulator may have an MSCDEX of its own. */
#include <string.h>

#include "core/disks/cdrom.h"
#include "core/dos.h"
#include "core/files/paths.h"
#include "core/guest/builder.h"

enum
{
  MSCDEX_VERSION = 0x0217, /* 2.23 */
  SIGNATURE = 0xADAD,
  SUPPORTED = 0x5AD8,
  PREFER_PRIMARY = 0x0100,
  ISO_9660 = 1,
  AT_COPYRIGHT_NAME = 702, /* in the descriptor, followed by the other two */
  FILE_NAME_SIZE = 37,
  ISO_HIDDEN = 0x01,
  ISO_DIRECTORY = 0x02
};

static Far
es_bx (const Registers *r)
{
  return far_at (r->es, r->bx);
}

static DosError
pass_on (Dos *dos)
{
  return suspend_for (dos, SUSPEND_PASS_ON);
}

static bool
is_installed (const Dos *dos)
{
  uint8_t drives[DRIVE_COUNT];

  return cdrom_list (dos, drives) != 0;
}

static DosError
refuse_drive (Dos *dos)
{
  return is_installed (dos) ? DOS_ERROR_INVALID_DRIVE : pass_on (dos);
}

/* ---- The drives ---- */

DosError
dos_cd_count (Dos *dos, Registers *r)
{
  uint8_t drives[DRIVE_COUNT];
  const uint8_t count = cdrom_list (dos, drives);

  if (!count)
    return pass_on (dos);
  r->bx = count;
  r->cx = drives[0];
  return DOS_OK;
}

DosError
dos_cd_list_drivers (Dos *dos, Registers *r)
{
  uint8_t drives[DRIVE_COUNT];
  const uint8_t count = cdrom_list (dos, drives);
  StructBuilder builder = { 0 };

  if (!count)
    return pass_on (dos);
  for (uint8_t unit = 0; unit < count; unit++)
    {
      builder_add_byte (&builder, unit);
      builder_add_far (&builder, cd_driver_header (dos));
    }
  builder_store (&dos->guest, es_bx (r), &builder);
  return DOS_OK;
}

DosError
dos_cd_list_drives (Dos *dos, Registers *r)
{
  uint8_t drives[DRIVE_COUNT];
  const uint8_t count = cdrom_list (dos, drives);

  if (!count)
    return pass_on (dos);
  guest_store (&dos->guest, es_bx (r), drives, count);
  return DOS_OK;
}

DosError
dos_cd_check_drive (Dos *dos, Registers *r)
{
  if (!is_installed (dos))
    return pass_on (dos);
  r->ax = cdrom_is_drive (dos, r->cx) ? SUPPORTED : 0;
  r->bx = SIGNATURE;
  return DOS_OK;
}

DosError
dos_cd_get_version (Dos *dos, Registers *r)
{
  if (!is_installed (dos))
    return pass_on (dos);
  r->bx = MSCDEX_VERSION;
  return DOS_OK;
}

DosError
dos_cd_request (Dos *dos, Registers *r)
{
  uint8_t drives[DRIVE_COUNT];
  const uint8_t count = cdrom_list (dos, drives);

  if (!cdrom_is_drive (dos, r->cx))
    return refuse_drive (dos);
  for (uint8_t unit = 0; unit < count; unit++)
    if (drives[unit] == r->cl)
      guest_set_byte (&dos->guest, far_add (es_bx (r), 1), unit);
  cd_driver_request (dos, es_bx (r));
  return DOS_OK;
}

/* ---- The disc ---- */

/* 1502h to 1504h are in the order of the descriptor's fields. */
DosError
dos_cd_copyright_name (Dos *dos, Registers *r)
{
  const size_t which = r->al - dos_calls[CALL_cd_copyright_name].al;
  uint8_t data[CD_SECTOR_SIZE];
  char name[FILE_NAME_SIZE + 1] = "";

  if (!cdrom_is_drive (dos, r->cx))
    return refuse_drive (dos);
  if (cdrom_read_sector (dos, r->cl, CD_FIRST_DESCRIPTOR, data))
    return DOS_ERROR_NOT_READY;
  memcpy (name, data + AT_COPYRIGHT_NAME + which * FILE_NAME_SIZE, FILE_NAME_SIZE);
  guest_set_string (&dos->guest, es_bx (r), g_strchomp (name));
  return DOS_OK;
}

DosError
dos_cd_abstract_name (Dos *dos, Registers *r)
{
  return dos_cd_copyright_name (dos, r);
}

DosError
dos_cd_bibliography_name (Dos *dos, Registers *r)
{
  return dos_cd_copyright_name (dos, r);
}

DosError
dos_cd_read_descriptor (Dos *dos, Registers *r)
{
  if (!cdrom_is_drive (dos, r->cx))
    return refuse_drive (dos);
  if (cdrom_read_to_guest (dos, r->cl, (uint32_t) CD_FIRST_DESCRIPTOR + r->dx, 1, es_bx (r)))
    return DOS_ERROR_NOT_READY;

  const uint8_t type = guest_byte (&dos->guest, es_bx (r));

  r->ax = type == 1 || type == 0xFF ? type : 0;
  return DOS_OK;
}

DosError
dos_cd_read (Dos *dos, Registers *r)
{
  if (!cdrom_is_drive (dos, r->cx))
    return refuse_drive (dos);
  if (cdrom_read_to_guest (dos, r->cl, join_words (r->si, r->di), r->dx, es_bx (r)))
    return DOS_ERROR_NOT_READY;
  r->ax = 0;
  return DOS_OK;
}

DosError
dos_cd_preference (Dos *dos, Registers *r)
{
  if (!cdrom_is_drive (dos, r->cx))
    return refuse_drive (dos);
  if (r->bx == 0)
    r->dx = PREFER_PRIMARY;
  return r->bx <= 1 && r->dh == PREFER_PRIMARY >> 8 ? DOS_OK : DOS_ERROR_INVALID_FUNCTION;
}

/* ---- Directory entries ---- */

static void
add_date_and_flags (StructBuilder *builder, const FsEntry *entry)
{
  const uint16_t date = high_word (entry->stamp), time = low_word (entry->stamp);

  builder_add_byte (builder, (date >> 9) + 80U);
  builder_add_byte (builder, date >> 5 & 0x0F);
  builder_add_byte (builder, date & 0x1F);
  builder_add_byte (builder, time >> 11);
  builder_add_byte (builder, time >> 5 & 0x3F);
  builder_add_byte (builder, (time & 0x1FU) * 2);
  builder_add_byte (builder, 0); /* the time zone */
  builder_add_byte (builder, (entry->attributes & FS_HIDDEN ? ISO_HIDDEN : 0U)
                                 | (entry->attributes & FS_DIRECTORY ? ISO_DIRECTORY : 0U));
  builder_add_word (builder, 0); /* not interleaved */
}

static void
add_both_endian (StructBuilder *builder, uint32_t value, unsigned size)
{
  cdrom_put_number (builder->bytes + builder->size, value, size);
  builder->size += 2 * (size_t) size;
}

static void
add_as_on_disc (StructBuilder *builder, const FsEntry *entry, const char *name)
{
  const bool is_file = !(entry->attributes & FS_DIRECTORY);
  g_autofree char *versioned = g_strconcat (name, is_file ? ";1" : "", NULL);
  const size_t length = strlen (versioned);

  builder_skip_to (builder, 10);
  add_both_endian (builder, entry->size, 4);
  add_date_and_flags (builder, entry);
  add_both_endian (builder, 1, 2);
  builder_add_byte (builder, (unsigned) length);
  builder_add_bytes (builder, versioned, length | 1); /* the whole is of even length */
  builder->bytes[0] = (uint8_t) builder->size;
}

static void
add_canonical (StructBuilder *builder, const FsEntry *entry, const char *name)
{
  builder_skip_to (builder, 5);
  builder_add_word (builder, CD_SECTOR_SIZE);
  builder_add_long (builder, entry->size);
  add_date_and_flags (builder, entry);
  builder_add_word (builder, 1);
  builder_add_byte (builder, (unsigned) strlen (name));
  builder_add_bytes (builder, name, strlen (name));
  builder_skip_to (builder, 0x3E);
  builder_add_word (builder, 1); /* the file's version */
  builder_add_byte (builder, 0);
}

DosError
dos_cd_get_entry (Dos *dos, Registers *r)
{
  char name[PATH_SIZE] = { (char) ('A' + r->cl), ':' };
  StructBuilder builder = { 0 };
  FsEntry entry;
  Path path;

  if (!cdrom_is_drive (dos, r->cl))
    return refuse_drive (dos);
  guest_string (&dos->guest, es_bx (r), name + 2, sizeof name - 2);
  if (path_parse_text (dos, name, &path) || path.wild || !path.fs
      || fs_stat (path.fs, path_on_drive (&path), &entry))
    return DOS_ERROR_FILE_NOT_FOUND;
  (r->ch & 1 ? add_canonical : add_as_on_disc) (&builder, &entry, path_name (&path));
  builder_store (&dos->guest, far_at (r->si, r->di), &builder);
  r->ax = ISO_9660;
  return DOS_OK;
}
