/* Writes COPY's target. An existing file is written in place, which keeps its long name, its links
 * and its permissions, and does no harm if it is the source under another name. Its old contents
 * are in a backup meanwhile. */
#include "commands/copy-target.h"

#include "commands/copy-backup.h"
#include "language/kept.h"
#include "system/output.h"
#include "system/paths.h"

enum
{
  BUFFER_SIZE = 8192,
  SPARE_SIZE = 4096 /* for the backup, which is made while the buffer is full */
};

static struct
{
  TargetPlan plan;
  char path[PATH_SIZE];
  Handle file;
  bool is_open, is_device;
  bool is_new;         /* made by this COPY, and not finished */
  bool is_changed;     /* an old one, and not finished */
  bool is_overwritten; /* some of its old bytes may have gone */
  bool turned_verify_on;
  uint32_t kept_size, position;
  uint32_t old_size;
  uint16_t old_time, old_date;
  uint16_t buffered;
} target;

static char buffer[BUFFER_SIZE], spare[SPARE_SIZE];

static void
check (bool succeeded)
{
  if (!succeeded)
    fail_on (target.path);
}

static void
take_handle (Handle file)
{
  check (file != NO_HANDLE);
  target.file = file;
  target.is_open = true;
}

static bool
close_file (void)
{
  target.is_open = false;
  return dos_close (target.file);
}

/* Lengthens the file with whatever the buffer holds, to learn whether the disk has room. On some
 * DOSes a full disk shows only at the close. */
static bool
lengthen (uint32_t size)
{
  uint32_t left = size - target.old_size;
  bool fits = true;

  dos_seek (target.file, target.old_size);
  while (left && fits)
    {
      const uint16_t count = left < BUFFER_SIZE ? (uint16_t) left : BUFFER_SIZE;

      fits = dos_write (target.file, buffer, count);
      left -= count;
    }
  check (fits || dos_error == ERROR_DISK_FULL);
  check (close_file ());
  take_handle (dos_open (target.path, OPEN_WRITE));
  dos_error = ERROR_DISK_FULL;
  return fits;
}

/* The backup gives way if it has taken room that the new contents need. */
static void
reserve (uint32_t size)
{
  if (lengthen (size))
    return;
  check (*backup_path () != '\0');
  backup_delete ();
  check (lengthen (size));
}

/* Whether more is written over than the Ctrl-Z at the end of a text that is added to. */
static bool
replaces_data (void)
{
  return target.old_size > (target.kept_size ? target.kept_size + 1 : 0L);
}

/* The file is closed for the backup, which a sharing mode might not allow otherwise. */
static void
prepare_old_file (void)
{
  const uint32_t known = target.position + target.buffered;
  const uint32_t most = known > target.plan.most ? known : target.plan.most;
  uint16_t attributes;

  if (dos_attributes (target.path, &attributes)
      && attributes & (ATTRIBUTE_HIDDEN | ATTRIBUTE_SYSTEM))
    {
      dos_error = ERROR_ACCESS_DENIED; /* as 3Ch would say */
      check (false);
    }
  int21 (0x5700, (uint16_t) target.file, 0, 0);
  target.old_time = cpu.cx;
  target.old_date = cpu.dx;
  target.old_size = dos_seek_end (target.file);
  if (replaces_data ())
    {
      check (close_file ());
      backup_make (target.path, spare, SPARE_SIZE);
      take_handle (dos_open (target.path, OPEN_WRITE));
    }
  target.is_changed = true;
  if (replaces_data () && most > target.old_size)
    reserve (most);
  dos_seek (target.file, target.position);
  target.is_overwritten = true;
}

static void
open_file (void)
{
  Handle file = dos_open (target.path, OPEN_WRITE);
  uint8_t device;

  if (file == NO_HANDLE && dos_error == ERROR_FILE_NOT_FOUND)
    {
      file = dos_create (target.path);
      target.is_new = file != NO_HANDLE;
    }
  take_handle (file);
  device = dos_device (file);
  target.is_device = device != 0;
  if (device && target.plan.is_binary)
    int21 (0x4401, (uint16_t) file, 0, device | DEVICE_RAW);
  if (!device && !target.is_new)
    prepare_old_file ();
}

static void
flush (void)
{
  if (!target.is_open)
    open_file ();
  if (target.buffered)
    check (dos_write (target.file, buffer, target.buffered));
  target.position += target.buffered;
  target.buffered = 0;
}

static void
restore_verify (void)
{
  if (target.turned_verify_on)
    int21 (0x2E00, 0, 0, 0);
  target.turned_verify_on = false;
}

void
target_begin (const TargetPlan *plan)
{
  memset (&target, 0, sizeof target);
  target.plan = *plan;
  path_copy (target.path, plan->path);
  if (!plan->verifies)
    return;
  int21 (0x5400, 0, 0, 0);
  target.turned_verify_on = LOW (cpu.ax) == 0;
  int21 (0x2E01, 0, 0, 0);
}

/* Reads into the rest of the buffer. False at the end of the source. */
static bool
read_some (Handle file, const char *source, bool is_text)
{
  char *end_of_data = buffer + target.buffered;
  const char *end;
  uint16_t count;

  if (!dos_read (file, end_of_data, BUFFER_SIZE - target.buffered, &count))
    fail_on (source);
  end = is_text ? memchr (end_of_data, CTRL_Z, count) : NULL;
  target.buffered += end ? (uint16_t) (end - end_of_data) : count;
  return count && !end;
}

static void
skip (void)
{
  target.kept_size = target.position += target.buffered;
  target.buffered = 0;
}

/* A source that has grown with the target is the target, through a link or on another drive. */
static void
check_apart (Handle file, const char *source, uint32_t listed_size)
{
  uint32_t size;

  if (!target.is_changed || dos_device (file))
    return;
  size = dos_seek_end (file);
  if (size != listed_size && size == dos_seek_end (target.file))
    fail ("%s: it is %s under another name", source, target.path);
  dos_seek (file, 0L);
  dos_seek (target.file, target.position);
}

/* A device is always text, or it would never end. */
static void
read_all (const char *source, uint32_t size, bool is_text, void (*make_room) (void))
{
  const Handle file = dos_open (source, OPEN_READ);

  if (file == NO_HANDLE)
    fail_on (source);
  is_text = is_text || dos_device (file);
  check_apart (file, source, size);
  if (!path_is_nul (source))
    while (read_some (file, source, is_text))
      if (target.buffered == BUFFER_SIZE)
        make_room ();
  check_apart (file, source, size);
  dos_close (file);
}

void
target_add (const char *source, uint32_t size, bool is_text)
{
  read_all (source, size, is_text, flush);
}

void
target_keep (bool is_text)
{
  read_all (target.path, 0L, is_text, skip);
  skip ();
}

bool
target_finish (bool adds_ctrl_z, const Entry *original)
{
  if (adds_ctrl_z && (target.position || target.buffered))
    buffer[target.buffered++] = CTRL_Z;
  flush ();
  if (!target.is_device && !target.is_new)
    check (dos_write (target.file, buffer, 0));
  if (original && !target.is_device)
    int21 (0x5701, (uint16_t) target.file, original->time, original->date);
  check (close_file ());
  target.is_new = target.is_changed = false;
  backup_delete ();
  restore_verify ();
  if (target.is_device || target.position)
    return true;
  dos_delete (target.path);
  return false;
}

static bool
put_back_bytes (Handle file)
{
  if (!target.is_overwritten || target.kept_size == target.old_size)
    return true;
  if (replaces_data ())
    return *backup_path () && backup_restore (file, spare, SPARE_SIZE);
  dos_seek (file, target.kept_size);
  return dos_write (file, "\032", 1);
}

/* Gives the file its old contents and date. */
static bool
put_back (void)
{
  const Handle file = dos_open (target.path, OPEN_WRITE);
  bool is_whole;

  if (file == NO_HANDLE)
    return false;
  is_whole = put_back_bytes (file);
  dos_seek (file, is_whole ? target.old_size : target.position);
  is_whole = dos_write (file, buffer, 0) && is_whole;
  if (is_whole)
    int21 (0x5701, (uint16_t) file, target.old_time, target.old_date);
  return dos_close (file) && is_whole;
}

void
target_abandon (void)
{
  const bool is_new = target.is_new, is_changed = target.is_changed;

  target.is_new = target.is_changed = false;
  restore_verify ();
  if (target.is_open)
    close_file ();
  if (is_new && !dos_delete (target.path))
    complain ("%s is incomplete", target.path);
  if (is_changed && !put_back ())
    {
      if (*backup_path ())
        complain ("%s is incomplete; its old contents are in %s", target.path, backup_path ());
      else
        complain ("%s is incomplete", target.path);
      backup_forget ();
      job_has_failed ();
    }
  backup_delete ();
}
