/* Reads and writes files through a dosplug instance with no CPU, to fill and empty the scratch
 * disks. */
#include "hosts/qemu/launcher/dos-file-access.h"

#include "hosts/external/first-process.h"
#include "hosts/run/os-search.h"
#include "hosts/run/registers.h"

#include <string.h>

#define WITH_LONG_NAMES "msdos-7.10"

/* Values of AX. */
enum
{
  SET_DTA = 0x1A00,
  GET_FREE_SPACE = 0x3600,
  MAKE_DIRECTORY = 0x3900,
  REMOVE_DIRECTORY = 0x3A00,
  CHANGE_DIRECTORY = 0x3B00,
  CREATE = 0x3C00,
  OPEN_TO_READ = 0x3D00,
  OPEN_TO_WRITE_ALONE = 0x3D11,
  CLOSE = 0x3E00,
  READ = 0x3F00,
  WRITE = 0x4000,
  DELETE = 0x4100,
  SEEK = 0x4200,
  SEEK_TO_END = 0x4202,
  GET_ATTRIBUTES = 0x4300,
  SET_ATTRIBUTES = 0x4301,
  FIND_FIRST = 0x4E00,
  FIND_NEXT = 0x4F00,
  RENAME = 0x5600,
  SET_TIME = 0x5701,
  GET_EXTENDED_ERROR = 0x5900,
  CREATE_NEW = 0x5B00,
  COMMIT = 0x6800,
  LONG_ATTRIBUTES = 0x7143,
  LONG_RENAME = 0x7156,
  TRUE_NAME = 0x7160
};

enum
{
  DATA_SEGMENT = 0x8000,
  BUFFER_OFFSET = 0x1000, /* below it is a path; in it, data or a second path */
  BUFFER_SIZE = 0x8000,
  ANY_ENTRY = 0x16,
  CHANGEABLE = 0x27,
  SET_WRITTEN = 3, /* for LONG_ATTRIBUTES */
  SHORT_NAME = 1,  /* for TRUE_NAME */
  LONG_NAME = 2,

  FILE_NOT_FOUND = 0x02,
  PATH_NOT_FOUND = 0x03,
  ACCESS_DENIED = 0x05,
  SHARING_VIOLATION = 0x20,
  FILE_EXISTS = 0x50,
  FAILED_CRITICAL_ERROR = 0x53,
  NO_MORE_FILES = 0x12,
  DISK_FULL = 0x27,
  GENERAL_FAILURE = 0x1F
};

typedef struct __attribute__ ((packed))
{
  uint8_t search[21];
  uint8_t attributes;
  uint16_t time, date;
  uint32_t size;
  char name[13];
} Found;

struct DosFileAccess
{
  RunOptions *options;
  Cpuless *cpuless;
  DosplugRegisters answer;
};

static uint8_t *
data_at (const DosFileAccess *files, size_t offset)
{
  return files->cpuless->memory + (size_t) DATA_SEGMENT * 16 + offset;
}

/* DOS's extended error, or 0: the older codes make a failing drive look like a missing file. A call
 * that wants to run guest code has met a broken disk. */
static uint16_t
call_with_di (DosFileAccess *files, uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx, uint16_t di)
{
  const Session *session = files->cpuless->session;
  DosplugRegisters *r = &files->answer;

  *r = files->cpuless->first;
  r->ax = ax;
  r->bx = bx;
  r->cx = cx;
  r->dx = dx;
  r->si = 0;
  r->di = di;
  r->ds = r->es = DATA_SEGMENT;
  if (session->api->service (session->dos, 0x21, r) != DOSPLUG_DONE
      || r->cs != files->cpuless->first.cs)
    return GENERAL_FAILURE;
  if (!(r->flags & FLAG_CARRY))
    return 0;
  *r = files->cpuless->first;
  r->ax = GET_EXTENDED_ERROR;
  r->bx = 0;
  session->api->service (session->dos, 0x21, r);
  return r->ax ? r->ax : GENERAL_FAILURE;
}

static uint16_t
call (DosFileAccess *files, uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx)
{
  return call_with_di (files, ax, bx, cx, dx, BUFFER_OFFSET);
}

static void
put_path (DosFileAccess *files, size_t offset, const char *path)
{
  g_strlcpy ((char *) data_at (files, offset), path, BUFFER_OFFSET);
}

static uint16_t
call_with_path (DosFileAccess *files, uint16_t ax, uint16_t cx, const char *path)
{
  put_path (files, 0, path);
  return call (files, ax, 0, cx, 0);
}

static gboolean
check (uint16_t code, const char *verb, const char *path, GError **error)
{
  static const char *const reasons[] = { [FILE_NOT_FOUND] = "it is not there",
                                         [PATH_NOT_FOUND] = "the path is not there, or is too long",
                                         [ACCESS_DENIED] = "access is denied",
                                         [SHARING_VIOLATION] = "it is in use",
                                         [DISK_FULL] = "the disk is full",
                                         [FILE_EXISTS] = "something else has that name",
                                         [FAILED_CRITICAL_ERROR] = "the drive failed" };
  g_autofree char *name = code ? g_utf8_make_valid (path, -1) : NULL;

  if (code < G_N_ELEMENTS (reasons) && reasons[code])
    return status_set (error, STATUS_FAILED, "cannot %s %s: %s", verb, name, reasons[code]);
  return !code
         || status_set (error, STATUS_FAILED, "cannot %s %s: DOS error %02Xh", verb, name, code);
}

/* ---- The instance ---- */

static DosFileAccess *
instance_new (const RunOptions *options, GError **error)
{
  g_autoptr (DosFileAccess) files = g_new0 (DosFileAccess, 1);

  files->options = run_options_copy (options);
  g_clear_pointer (&files->options->trace, g_free);
  g_clear_pointer (&files->options->free_memory, g_free); /* the other DOS may have more to give */
  files->options->summary = FALSE;
  files->cpuless = cpuless_new (files->options, NULL, error);
  return files->cpuless ? g_steal_pointer (&files) : NULL;
}

DosFileAccess *
dos_file_access_new (const RunOptions *options, GError **error)
{
  g_autoptr (DosFileAccess) files = instance_new (
      &(RunOptions){ .drives = options->drives, .clock = options->clock, .dos = WITH_LONG_NAMES },
      error);

  return files && cpuless_start (files->cpuless, error) ? g_steal_pointer (&files) : NULL;
}

static gboolean
check_program (Session *session)
{
  const char *name = session->options->command[0];
  g_autofree char *file = os_search_program (name);

  return !file || session->api->dos_path (session->dos, file)
         || session_fail (session, STATUS_FAILED, "%s: for a booted DOS it must be on a drive",
                          name);
}

/* The current directory could be neither renamed nor removed. */
static void
leave_directory (DosFileAccess *files)
{
  const Session *session = files->cpuless->session;
  const char root[] = { *session->api->get (session->dos, "cwd"), ':', '\\', '\0' };

  call_with_path (files, CHANGE_DIRECTORY, 0, root);
}

DosFileAccess *
dos_file_access_new_for_run (const RunOptions *options, GBytes **process, GError **error)
{
  g_autoptr (DosFileAccess) files = instance_new (options, error);
  Session *session = files ? files->cpuless->session : NULL;

  if (!session)
    return NULL;
  if (!session_create (session) || !check_program (session)
      || !session_start (session, &files->cpuless->first)
      || !session_set (session, "dos", WITH_LONG_NAMES))
    {
      g_propagate_error (error, g_steal_pointer (&session->failure));
      return NULL;
    }
  *process = first_process_describe (files->cpuless, files->cpuless->first.ds);
  leave_directory (files);
  return g_steal_pointer (&files);
}

void
dos_file_access_free (DosFileAccess *files)
{
  if (files->cpuless)
    cpuless_finish (files->cpuless);
  run_options_free (files->options);

  g_free (files);
}

void
dos_file_access_refresh (DosFileAccess *files)
{
  files->cpuless->session->api->tick (files->cpuless->session->dos);
}

gboolean
dos_file_access_is_full (DosFileAccess *files, char letter)
{
  call (files, GET_FREE_SPACE, 0, 0, (uint16_t) (letter - 'A' + 1));
  return files->answer.bx == 0;
}

/* ---- Listing ---- */

static void
item_free (void *item)
{
  g_free (((DosFileEntry *) item)->path);
  g_free (item);
}

static gboolean
list_directory (DosFileAccess *files, const char *directory, GPtrArray *items, GError **error)
{
  g_autofree char *pattern = g_strconcat (directory, "\\*.*", NULL);
  const Found *found = (const Found *) data_at (files, BUFFER_OFFSET);
  uint16_t code;

  call (files, SET_DTA, 0, 0, BUFFER_OFFSET);
  for (code = call_with_path (files, FIND_FIRST, ANY_ENTRY, pattern); !code;
       code = call (files, FIND_NEXT, 0, 0, 0))
    if (*found->name != '.')
      {
        const DosFileEntry item = { g_strconcat (directory, "\\", found->name, NULL),
                                    found->attributes, found->time, found->date, found->size };

        g_ptr_array_add (items, g_memdup2 (&item, sizeof item));
      }
  return check (code == NO_MORE_FILES ? 0 : code, "list", directory, error);
}

GPtrArray *
dos_file_access_list (DosFileAccess *files, char letter, GError **error)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (item_free);

  if (!list_directory (files, (const char[]){ letter, ':', '\0' }, items, error))
    return NULL;
  for (guint i = 0; i < items->len; i++)
    {
      const DosFileEntry *item = items->pdata[i];

      if (item->attributes & ATTRIBUTE_DIRECTORY
          && !list_directory (files, item->path, items, error))
        return NULL;
    }
  return g_steal_pointer (&items);
}

/* ---- Entries ---- */

gboolean
dos_file_access_has (DosFileAccess *files, const char *path)
{
  return call_with_path (files, LONG_ATTRIBUTES, 0, path) == 0;
}

gboolean
dos_file_access_lacks (DosFileAccess *files, const char *path)
{
  const uint16_t code = call_with_path (files, GET_ATTRIBUTES, 0, path);

  return code == FILE_NOT_FOUND || code == PATH_NOT_FOUND;
}

static char *
true_name (DosFileAccess *files, uint16_t form, const char *path, GError **error)
{
  return check (call_with_path (files, TRUE_NAME, form, path), "find", path, error)
             ? g_strdup (strrchr ((const char *) data_at (files, BUFFER_OFFSET), '\\') + 1)
             : NULL;
}

char *
dos_file_access_long_name (DosFileAccess *files, const char *path, GError **error)
{
  return true_name (files, LONG_NAME, path, error);
}

char *
dos_file_access_short_name (DosFileAccess *files, const char *path, GError **error)
{
  return true_name (files, SHORT_NAME, path, error);
}

/* DOS says only that access is denied. */
static gboolean
check_new_name (DosFileAccess *files, uint16_t code, const char *path, GError **error)
{
  return check (code && dos_file_access_has (files, path) ? FILE_EXISTS : code, "make", path,
                error);
}

gboolean
dos_file_access_make_directory (DosFileAccess *files, const char *path, GError **error)
{
  return check_new_name (files, call_with_path (files, MAKE_DIRECTORY, 0, path), path, error);
}

static gboolean
rename_by (DosFileAccess *files, uint16_t ax, const char *from, const char *to, GError **error)
{
  uint16_t code;

  put_path (files, BUFFER_OFFSET, to);
  code = call_with_path (files, ax, 0, from);
  return code == FILE_NOT_FOUND ? check (code, "rename", from, error)
                                : check_new_name (files, code, to, error);
}

gboolean
dos_file_access_rename (DosFileAccess *files, const char *from, const char *to, GError **error)
{
  return rename_by (files, RENAME, from, to, error);
}

gboolean
dos_file_access_move (DosFileAccess *files, const char *from, const char *to, GError **error)
{
  return rename_by (files, LONG_RENAME, from, to, error);
}

gboolean
dos_file_access_set_attributes (DosFileAccess *files, const char *path, unsigned attributes,
                                GError **error)
{
  uint16_t code = call_with_path (files, GET_ATTRIBUTES, 0, path);

  if (!code && (files->answer.cx ^ attributes) & CHANGEABLE)
    code = call_with_path (files, SET_ATTRIBUTES, (uint16_t) (attributes & CHANGEABLE), path);
  return check (code, "set the attributes of", path, error);
}

gboolean
dos_file_access_set_time (DosFileAccess *files, const DosFileEntry *item, GError **error)
{
  put_path (files, 0, item->path);
  return check (call_with_di (files, LONG_ATTRIBUTES, SET_WRITTEN, item->time, 0, item->date),
                "date", item->path, error);
}

gboolean
dos_file_access_remove (DosFileAccess *files, const DosFileEntry *item, GError **error)
{
  const uint16_t ax = item->attributes & ATTRIBUTE_DIRECTORY ? REMOVE_DIRECTORY : DELETE;

  if (item->attributes & ATTRIBUTE_READ_ONLY)
    dos_file_access_set_attributes (files, item->path, item->attributes ^ ATTRIBUTE_READ_ONLY,
                                    NULL);
  return check (call_with_path (files, ax, 0, item->path), "remove", item->path, error);
}

/* ---- Data ---- */

GBytes *
dos_file_access_read (DosFileAccess *files, const char *path, GError **error)
{
  g_autoptr (GByteArray) contents = g_byte_array_new ();
  uint16_t code = call_with_path (files, OPEN_TO_READ, 0, path);
  const uint16_t handle = files->answer.ax;

  if (!check (code, "read", path, error))
    return NULL;
  while (!(code = call (files, READ, handle, BUFFER_SIZE, BUFFER_OFFSET)) && files->answer.ax)
    g_byte_array_append (contents, data_at (files, BUFFER_OFFSET), files->answer.ax);
  call (files, CLOSE, handle, 0, 0);
  return check (code, "read", path, error)
             ? g_byte_array_free_to_bytes (g_steal_pointer (&contents))
             : NULL;
}

static uint16_t
seek (DosFileAccess *files, uint16_t handle, gsize position)
{
  return call (files, SEEK, handle, (uint16_t) (position >> 16), (uint16_t) position);
}

/* Writes the bytes from `start` up to `end`, at that position. */
static uint16_t
write_part (DosFileAccess *files, uint16_t handle, GBytes *contents, gsize start, gsize end)
{
  const uint8_t *bytes = g_bytes_get_data (contents, NULL);
  uint16_t code = seek (files, handle, start);

  for (gsize done = start; done < end && !code; done += BUFFER_SIZE)
    {
      const uint16_t count = (uint16_t) MIN (end - done, (gsize) BUFFER_SIZE);

      memcpy (data_at (files, BUFFER_OFFSET), bytes + done, count);
      code = call (files, WRITE, handle, count, BUFFER_OFFSET);
      code = !code && files->answer.ax < count ? DISK_FULL : code;
    }
  return code;
}

static uint16_t
get_size (DosFileAccess *files, uint16_t handle, gsize *size)
{
  const uint16_t code = call (files, SEEK_TO_END, handle, 0, 0);

  *size = (gsize) files->answer.dx << 16 | files->answer.ax;
  return code;
}

/* A write of nothing cannot come back short, so only the size shows whether it worked. */
static uint16_t
truncate_to (DosFileAccess *files, uint16_t handle, gsize size)
{
  uint16_t code = seek (files, handle, size);
  gsize result = 0;

  if (!code)
    code = call (files, WRITE, handle, 0, BUFFER_OFFSET);
  if (!code)
    code = get_size (files, handle, &result);
  return !code && result != size ? DISK_FULL : code;
}

/* Dates, commits and closes a file. `code` is the error so far. */
static uint16_t
finish_file (DosFileAccess *files, uint16_t handle, const DosFileEntry *item, uint16_t code)
{
  uint16_t closing;

  if (!code && item->date)
    code = call (files, SET_TIME, handle, item->time, item->date);
  if (!code)
    code = call (files, COMMIT, handle, 0, 0);
  closing = call (files, CLOSE, handle, 0, 0);
  return code ? code : closing;
}

/* A file that could not be filled is removed. */
static gboolean
create_by (DosFileAccess *files, uint16_t ax, const DosFileEntry *item, GBytes *contents,
           GError **error)
{
  uint16_t code = call_with_path (files, ax, 0, item->path);
  const uint16_t handle = files->answer.ax;

  if (!check (code, "write", item->path, error))
    return FALSE;
  code = write_part (files, handle, contents, 0, g_bytes_get_size (contents));
  code = finish_file (files, handle, item, code);
  if (code)
    call_with_path (files, DELETE, 0, item->path);
  return check (code, "write", item->path, error);
}

gboolean
dos_file_access_create (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                        GError **error)
{
  return create_by (files, CREATE_NEW, item, contents, error);
}

gboolean
dos_file_access_write (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                       GError **error)
{
  call_with_path (files, SET_ATTRIBUTES, 0, item->path);
  return (contents ? create_by (files, CREATE, item, contents, error)
                   : dos_file_access_make_directory (files, item->path, error))
         && dos_file_access_set_attributes (files, item->path, item->attributes, error);
}

/* Writes what lies beyond the file's end, or else leaves the file as it was. */
static uint16_t
extend (DosFileAccess *files, uint16_t handle, GBytes *contents, gsize old_size)
{
  uint16_t code = write_part (files, handle, contents, old_size, g_bytes_get_size (contents));

  if (!code)
    code = call (files, COMMIT, handle, 0, 0);
  if (code)
    truncate_to (files, handle, old_size);
  return code;
}

gboolean
dos_file_access_overwrite (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                           GError **error)
{
  uint16_t code = call_with_path (files, OPEN_TO_WRITE_ALONE, 0, item->path);
  const uint16_t handle = files->answer.ax;
  const gsize size = g_bytes_get_size (contents);
  gsize old_size;

  if (!check (code, "write", item->path, error))
    return FALSE;
  code = get_size (files, handle, &old_size);
  if (!code && size > old_size)
    code = extend (files, handle, contents, old_size);
  if (!code)
    code = write_part (files, handle, contents, 0, MIN (size, old_size));
  if (!code && size < old_size)
    code = truncate_to (files, handle, size);
  return check (finish_file (files, handle, item, code), "write", item->path, error);
}
