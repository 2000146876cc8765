/* Answers the network calls, 5Eh and 5Fh. The host is the server, and a guest can attach only the
 * shares that it has declared: no name from a guest is ever taken for an OS path. */
#include "core/disks/network.h"

#include <string.h>

#include "core/calls/errors.h"
#include "core/disks/mount.h"
#include "core/dos.h"
#include "core/files/names.h"

enum
{
  KIND_PRINTER = 3,
  KIND_DISK = 4,
  LOCAL_NAME_SIZE = 16,
  REMOTE_NAME_SIZE = 128
};

#define SERVER "DOSPLUG"

void
network_init (Network *network)
{
  g_strlcpy (network->machine_name, SERVER, sizeof network->machine_name);
  network->shares = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

void
network_clear (Network *network)
{
  g_hash_table_unref (network->shares);
}

static char *
upper_name (const Dos *dos, const char *name)
{
  char *upper = g_strdup (name);

  for (char *at = upper; *at; at++)
    *at = is_separator (*at) ? '\\' : name_upper (dos, *at);
  return upper;
}

void
network_declare_share (Dos *dos, const char *name, const char *os_path)
{
  g_hash_table_insert (dos->network.shares, upper_name (dos, name), g_strdup (os_path));
}

DosError
dos_get_machine_name (Dos *dos, Registers *r)
{
  char padded[MACHINE_NAME_LENGTH + 1];

  g_snprintf (padded, sizeof padded, "%-*s", MACHINE_NAME_LENGTH, dos->network.machine_name);
  guest_set_string (&dos->guest, ds_dx (r), padded);
  r->ch = *dos->network.machine_name != '\0';
  r->cl = dos->network.machine_number;
  return DOS_OK;
}

DosError
dos_set_machine_name (Dos *dos, Registers *r)
{
  Network *network = &dos->network;

  guest_string (&dos->guest, ds_dx (r), network->machine_name,
                r->ch ? sizeof network->machine_name : 1);
  g_strchomp (network->machine_name);
  network->machine_number = r->cl;
  return DOS_OK;
}

DosError
dos_set_printer_setup (Dos *dos, Registers *r)
{
  if (r->bx >= PRINTER_SETUP_COUNT || r->cx > PRINTER_SETUP_SIZE)
    return DOS_ERROR_INVALID_PARAMETER;
  dos->network.printer_setups[r->bx].length = r->cl;
  guest_load (&dos->guest, ds_si (r), dos->network.printer_setups[r->bx].text, r->cx);
  return DOS_OK;
}

DosError
dos_get_printer_setup (Dos *dos, Registers *r)
{
  if (r->bx >= PRINTER_SETUP_COUNT)
    return DOS_ERROR_INVALID_PARAMETER;
  r->cx = dos->network.printer_setups[r->bx].length;
  guest_store (&dos->guest, es_di (r), dos->network.printer_setups[r->bx].text, r->cx);
  return DOS_OK;
}

static bool *
pause_switch (Dos *dos, uint8_t kind)
{
  return kind == KIND_PRINTER || kind == KIND_DISK ? &dos->network.paused[kind - KIND_PRINTER]
                                                   : NULL;
}

DosError
dos_get_redirection_mode (Dos *dos, Registers *r)
{
  const bool *paused = pause_switch (dos, r->bl);

  if (!paused)
    return DOS_ERROR_INVALID_FUNCTION;
  r->bh = !*paused;
  return DOS_OK;
}

DosError
dos_set_redirection_mode (Dos *dos, Registers *r)
{
  bool *paused = pause_switch (dos, r->bl);

  if (!paused || r->bh > 1)
    return DOS_ERROR_INVALID_FUNCTION;
  *paused = !r->bh;
  return DOS_OK;
}

/* A drive that the host mapped is listed under its letter, which gives no OS path away. */
DosError
dos_get_assignment (Dos *dos, Registers *r)
{
  uint16_t index = r->bx;

  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    if (drive_exists (dos, drive) && index-- == 0)
      {
        const char local[] = { (char) ('A' + drive), ':', '\0' };
        g_autofree char *mapped = g_strdup_printf ("\\\\" SERVER "\\%c", local[0]);

        guest_set_string (&dos->guest, ds_si (r), local);
        guest_set_string (&dos->guest, es_di (r),
                          dos->drives[drive].share ? dos->drives[drive].share : mapped);
        r->bx = KIND_DISK;
        r->cx = dos->drives[drive].user_value;
        return DOS_OK;
      }
  return DOS_ERROR_NO_MORE_FILES;
}

static DosError
local_drive (const Dos *dos, const Registers *r, uint8_t *drive)
{
  char local[LOCAL_NAME_SIZE];

  guest_string (&dos->guest, ds_si (r), local, sizeof local);
  *drive = (uint8_t) (g_ascii_toupper (local[0]) - 'A');
  return *drive < DRIVE_COUNT && strcmp (local + 1, ":") == 0 ? DOS_OK : DOS_ERROR_INVALID_DRIVE;
}

/* A share answers to its name as declared, and to that name on any server. */
static const char *
share_path (const Dos *dos, const char *remote)
{
  const char *path = g_hash_table_lookup (dos->network.shares, remote);
  const char *after_server = g_str_has_prefix (remote, "\\\\") ? strchr (remote + 2, '\\') : NULL;

  return path || !after_server ? path : g_hash_table_lookup (dos->network.shares, after_server + 1);
}

DosError
network_attach (Dos *dos, uint8_t drive, const char *remote)
{
  const char *path = share_path (dos, remote);

  if (!path)
    return DOS_ERROR_BAD_NETWORK_NAME;

  FsDrive *fs = fs_mount (dos_file_system (dos), path, NULL, NULL);

  if (!fs)
    return DOS_ERROR_NETWORK_PATH_NOT_FOUND;
  drive_attach (
      dos, drive,
      &(Drive){ .fs = fs, .flags = LETTER_PHYSICAL | LETTER_NETWORK, .share = g_strdup (remote) });
  return DOS_OK;
}

DosError
dos_attach_share (Dos *dos, Registers *r)
{
  enum
  {
    REDIRECTION_PAUSED = 0x48
  };
  char given[REMOTE_NAME_SIZE];
  uint8_t drive = 0;

  dos->locus = LOCUS_NETWORK;
  if (r->bl != KIND_DISK)
    return r->bl == KIND_PRINTER ? DOS_ERROR_BAD_NETWORK_NAME : DOS_ERROR_INVALID_FUNCTION;
  if (*pause_switch (dos, KIND_DISK))
    return (DosError) REDIRECTION_PAUSED;
  if (local_drive (dos, r, &drive))
    return DOS_ERROR_INVALID_DRIVE;
  if (drive_exists (dos, drive) || letter_exists (dos, drive))
    return DOS_ERROR_ALREADY_ASSIGNED;
  guest_string (&dos->guest, es_di (r), given, sizeof given);

  g_autofree char *remote = upper_name (dos, given);
  const DosError error = network_attach (dos, drive, remote);

  if (!error)
    dos->drives[drive].user_value = r->cx;
  return error;
}

DosError
dos_detach_share (Dos *dos, Registers *r)
{
  uint8_t drive = 0;

  dos->locus = LOCUS_NETWORK;
  if (local_drive (dos, r, &drive) || !drive_exists (dos, drive))
    return DOS_ERROR_INVALID_DRIVE;
  if (!dos->drives[drive].share)
    return DOS_ERROR_ACCESS_DENIED;
  if (drive == letter_current (dos))
    return DOS_ERROR_CURRENT_DIRECTORY;
  drive_unmount (dos, drive);
  return DOS_OK;
}
