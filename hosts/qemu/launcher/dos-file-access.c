/* Reads and writes files through a dosplug instance with no CPU, to fill and empty the scratch
 * disks. */
#include "hosts/qemu/launcher/dos-file-access.h"

#include "hosts/run/cpuless.h"
#include "hosts/run/registers.h"

#include <string.h>

/* Values of AX. */
enum
{
  SET_DTA = 0x1A00,
  GET_FREE_SPACE = 0x3600,
  MAKE_DIRECTORY = 0x3900,
  REMOVE_DIRECTORY = 0x3A00,
  CREATE = 0x3C00,
  OPEN_TO_READ = 0x3D00,
  CLOSE = 0x3E00,
  READ = 0x3F00,
  WRITE = 0x4000,
  DELETE = 0x4100,
  SET_ATTRIBUTES = 0x4301,
  FIND_FIRST = 0x4E00,
  FIND_NEXT = 0x4F00,
  SET_TIME = 0x5701
};

enum
{

  DATA_SEGMENT = 0x8000,
  BUFFER_OFFSET = 0x1000, /* below it is a path */
  BUFFER_SIZE = 0x8000,
  ANY_ENTRY = 0x16,
  CHANGEABLE = 0x27,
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

/* DOS's error, or 0. A call that wants to run guest code has met a broken disk. */
static uint16_t
call (DosFileAccess *files, uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx)
{
  const Session *session = files->cpuless->session;
  DosplugRegisters *r = &files->answer;

  *r = files->cpuless->first;
  r->ax = ax;
  r->bx = bx;
  r->cx = cx;
  r->dx = dx;
  r->ds = DATA_SEGMENT;
  if (session->api->service (session->dos, 0x21, r) != DOSPLUG_DONE
      || r->cs != files->cpuless->first.cs)
    return GENERAL_FAILURE;
  return r->flags & FLAG_CARRY ? r->ax : 0;
}

static uint16_t
call_with_path (DosFileAccess *files, uint16_t ax, uint16_t cx, const char *path)
{
  g_strlcpy ((char *) data_at (files, 0), path, BUFFER_OFFSET);
  return call (files, ax, 0, cx, 0);
}

static gboolean
check (uint16_t code, const char *verb, const char *path, GError **error)
{
  g_autofree char *name = code ? g_utf8_make_valid (path, -1) : NULL;

  if (code == DISK_FULL)
    return status_set (error, STATUS_FAILED, "cannot %s %s: the disk is full", verb, name);
  return !code
         || status_set (error, STATUS_FAILED, "cannot %s %s: DOS error %02Xh", verb, name, code);
}

/* ---- The instance ---- */

DosFileAccess *
dos_file_access_new (const RunOptions *options, GError **error)
{
  const RunOptions drives = { .drives = options->drives, .clock = options->clock };
  g_autoptr (DosFileAccess) files = g_new0 (DosFileAccess, 1);

  files->options = run_options_copy (&drives);
  files->cpuless = cpuless_new (files->options, NULL, error);
  return files->cpuless && cpuless_start (files->cpuless, error) ? g_steal_pointer (&files) : NULL;
}

void
dos_file_access_free (DosFileAccess *files)
{
  if (files->cpuless)
    cpuless_finish (files->cpuless);
  run_options_free (files->options);

  g_free (files);
}

gboolean
dos_file_access_reaches (DosFileAccess *files, const char *host_path)
{
  return files->cpuless->session->api->dos_path (files->cpuless->session->dos, host_path) != NULL;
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

/* ---- Files ---- */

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
write_all (DosFileAccess *files, uint16_t handle, GBytes *contents)
{
  gsize size = 0;
  const uint8_t *bytes = g_bytes_get_data (contents, &size);
  uint16_t code = 0;

  for (gsize done = 0; done < size && !code; done += BUFFER_SIZE)
    {
      const uint16_t count = (uint16_t) MIN (size - done, (gsize) BUFFER_SIZE);

      memcpy (data_at (files, BUFFER_OFFSET), bytes + done, count);
      code = call (files, WRITE, handle, count, BUFFER_OFFSET);
      code = !code && files->answer.ax < count ? DISK_FULL : code;
    }
  return code;
}

static uint16_t
write_file (DosFileAccess *files, const DosFileEntry *item, GBytes *contents)
{
  uint16_t code, handle, closing;

  call_with_path (files, SET_ATTRIBUTES, 0, item->path);
  code = call_with_path (files, CREATE, 0, item->path);
  handle = files->answer.ax;
  if (code)
    return code;
  code = write_all (files, handle, contents);
  if (item->date)
    call (files, SET_TIME, handle, item->time, item->date);
  closing = call (files, CLOSE, handle, 0, 0);
  return code ? code : closing;
}

gboolean
dos_file_access_write (DosFileAccess *files, const DosFileEntry *item, GBytes *contents,
                       GError **error)
{
  const uint16_t code = contents ? write_file (files, item, contents)
                                 : call_with_path (files, MAKE_DIRECTORY, 0, item->path);

  if (!code && (contents || item->attributes & CHANGEABLE))
    call_with_path (files, SET_ATTRIBUTES, item->attributes & CHANGEABLE, item->path);
  return check (code, "write", item->path, error);
}

gboolean
dos_file_access_remove (DosFileAccess *files, const DosFileEntry *item, GError **error)
{
  call_with_path (files, SET_ATTRIBUTES, 0, item->path);
  return check (call_with_path (files,
                                item->attributes & ATTRIBUTE_DIRECTORY ? REMOVE_DIRECTORY : DELETE,
                                0, item->path),
                "remove", item->path, error);
}
