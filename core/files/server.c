/* Answers a file server's calls: 5D00h, which makes another call, and SHARE.EXE's 5D02h to 5D05h,
 * which close and list open files. */
#include <string.h>

#include "core/dos.h"
#include "core/files/handles.h"

typedef bool (*Selector) (const Dos *dos, const OpenFile *file, const ServerRegisters *given);

static char *
true_name_of (const OpenFile *file)
{
  char path[FS_PATH_SIZE];

  fs_handle_path (file->handle, path);
  return g_strdup_printf ("%c:\\%s", 'A' + file->drive, path);
}

static DosError
close_selected (Dos *dos, const Registers *r, Selector selects)
{
  ServerRegisters given;

  if (!dos->share)
    return DOS_ERROR_INVALID_FUNCTION;
  guest_load (&dos->guest, ds_dx (r), &given, sizeof given);
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    {
      OpenFile *file = file_by_number (dos, number);

      if (file && file->kind == FILE_DISK && selects (dos, file, &given))
        handle_close_everywhere (dos, file);
    }
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && cached->file->kind == FILE_DISK && selects (dos, cached->file, &given))
      fcb_release (dos, cached);
  return DOS_OK;
}

static bool
has_name (const Dos *dos, const OpenFile *file, const ServerRegisters *given)
{
  g_autofree char *own = true_name_of (file);
  char name[PATH_SIZE];

  return guest_string (&dos->guest, far_at (given->ds, given->dx), name, sizeof name)
         && strcmp (name, own) == 0;
}

static bool
is_of_vm (const Dos *dos G_GNUC_UNUSED, const OpenFile *file, const ServerRegisters *given)
{
  return file->vm_id == given->vm_id;
}

static bool
is_of_process (const Dos *dos, const OpenFile *file, const ServerRegisters *given)
{
  return is_of_vm (dos, file, given) && file->owner == given->process;
}

DosError
dos_close_by_name (Dos *dos, Registers *r)
{
  return close_selected (dos, r, has_name);
}

DosError
dos_close_by_machine (Dos *dos, Registers *r)
{
  return close_selected (dos, r, is_of_vm);
}

DosError
dos_close_by_process (Dos *dos, Registers *r)
{
  return close_selected (dos, r, is_of_process);
}

/* The files are numbered in the order in which they come up, and so are the openings of each. */
static const OpenFile *
find_opening (Dos *dos, uint16_t number, uint16_t opening)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new (); /* a handle on each */

  for (uint8_t i = 0; i < FILE_NUMBER_LIMIT; i++)
    {
      const OpenFile *file = file_by_number (dos, i);
      guint index = 0;

      if (!file || file->kind != FILE_DISK)
        continue;
      while (index < files->len && !fs_is_same_file (files->pdata[index], file->handle))
        index++;
      if (index == files->len)
        g_ptr_array_add (files, file->handle);
      if (index == number && opening-- == 0)
        return file;
    }
  return NULL;
}

DosError
dos_list_open_files (Dos *dos, Registers *r)
{
  const OpenFile *file = find_opening (dos, r->bx, r->cx);
  const Far text = KERNEL_FIELD (dos, text);
  char name[KERNEL_TEXT_SIZE];

  if (!dos->share || !file)
    return dos->share ? DOS_ERROR_NO_MORE_FILES : DOS_ERROR_INVALID_FUNCTION;

  g_autofree char *whole = true_name_of (file);

  g_strlcpy (name, whole, sizeof name);
  guest_set_string (&dos->guest, text, name);
  r->es = text.segment;
  r->di = text.offset;
  r->bx = file->vm_id;
  r->cx = (uint16_t) fs_count_locks (file->handle);
  return DOS_OK;
}

/* 5D00h: makes another call, with registers from memory. */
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
