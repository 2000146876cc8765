/* The calls are made on behalf of a process that has no code. */
#include "hosts/qemu/launcher/dos-file-access.h"

#include "hosts/run/registers.h"
#include "hosts/run/session.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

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
  MEMORY_SIZE = 0x100000,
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

struct Porter
{
  RunOptions *options;
  int nowhere;
  Session *session;
  uint8_t *memory;
  DosplugRegisters first, answer;
};

static uint8_t *
data_at (const Porter *porter, size_t offset)
{
  return porter->memory + (size_t) DATA_SEGMENT * 16 + offset;
}

/* DOS's error, or 0. A call that wants to run guest code has met a broken disk. */
static uint16_t
call (Porter *porter, uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx)
{
  const Session *session = porter->session;
  DosplugRegisters *r = &porter->answer;

  *r = porter->first;
  r->ax = ax;
  r->bx = bx;
  r->cx = cx;
  r->dx = dx;
  r->ds = DATA_SEGMENT;
  if (session->api->service (session->dos, 0x21, r) != DOSPLUG_DONE || r->cs != porter->first.cs)
    return GENERAL_FAILURE;
  return r->flags & FLAG_CARRY ? r->ax : 0;
}

static uint16_t
call_with_path (Porter *porter, uint16_t ax, uint16_t cx, const char *path)
{
  g_strlcpy ((char *) data_at (porter, 0), path, BUFFER_OFFSET);
  return call (porter, ax, 0, cx, 0);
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

/* ---- Its life ---- */

static gboolean
start (Porter *porter, GError **error)
{
  const int fds[] = { porter->nowhere, porter->nowhere, porter->nowhere };
  Session *session = porter->session = session_new (porter->options, fds, error);

  if (!session)
    return FALSE;
  session->host.window = porter->memory;
  session->host.window_size = MEMORY_SIZE;
  if (session_create (session)
      && session->api->start (session->dos, NULL, "", &porter->first) == DOSPLUG_OK)
    return TRUE;
  return status_set (error, STATUS_FAILED, "%s",
                     session->failure ? session->failure->message
                                      : session->api->message (session->dos));
}

Porter *
porter_new (const RunOptions *options, GError **error)
{
  const RunOptions drives = { .drives = options->drives, .clock = options->clock };
  g_autoptr (Porter) porter = g_new (Porter, 1);

  *porter = (Porter){ run_options_copy (&drives), open ("/dev/null", O_RDWR | O_CLOEXEC),
                      .memory = g_malloc0 (MEMORY_SIZE) };
  return start (porter, error) ? g_steal_pointer (&porter) : NULL;
}

void
porter_free (Porter *porter)
{
  if (porter->session)
    session_finish (porter->session);
  close (porter->nowhere);
  run_options_free (porter->options);
  g_free (porter->memory);
  g_free (porter);
}

gboolean
porter_reaches (Porter *porter, const char *host_path)
{
  return porter->session->api->dos_path (porter->session->dos, host_path) != NULL;
}

gboolean
porter_is_full (Porter *porter, char letter)
{
  call (porter, GET_FREE_SPACE, 0, 0, (uint16_t) (letter - 'A' + 1));
  return porter->answer.bx == 0;
}

/* ---- Listing ---- */

static void
item_free (void *item)
{
  g_free (((Item *) item)->path);
  g_free (item);
}

static gboolean
list_directory (Porter *porter, const char *directory, GPtrArray *items, GError **error)
{
  g_autofree char *pattern = g_strconcat (directory, "\\*.*", NULL);
  const Found *found = (const Found *) data_at (porter, BUFFER_OFFSET);
  uint16_t code;

  call (porter, SET_DTA, 0, 0, BUFFER_OFFSET);
  for (code = call_with_path (porter, FIND_FIRST, ANY_ENTRY, pattern); !code;
       code = call (porter, FIND_NEXT, 0, 0, 0))
    if (*found->name != '.')
      {
        const Item item = { g_strconcat (directory, "\\", found->name, NULL), found->attributes,
                            found->time, found->date, found->size };

        g_ptr_array_add (items, g_memdup2 (&item, sizeof item));
      }
  return check (code == NO_MORE_FILES ? 0 : code, "list", directory, error);
}

GPtrArray *
porter_list (Porter *porter, char letter, GError **error)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (item_free);

  if (!list_directory (porter, (const char[]){ letter, ':', '\0' }, items, error))
    return NULL;
  for (guint i = 0; i < items->len; i++)
    {
      const Item *item = items->pdata[i];

      if (item->attributes & ATTRIBUTE_DIRECTORY
          && !list_directory (porter, item->path, items, error))
        return NULL;
    }
  return g_steal_pointer (&items);
}

/* ---- Files ---- */

GBytes *
porter_read (Porter *porter, const char *path, GError **error)
{
  g_autoptr (GByteArray) contents = g_byte_array_new ();
  uint16_t code = call_with_path (porter, OPEN_TO_READ, 0, path);
  const uint16_t handle = porter->answer.ax;

  if (!check (code, "read", path, error))
    return NULL;
  while (!(code = call (porter, READ, handle, BUFFER_SIZE, BUFFER_OFFSET)) && porter->answer.ax)
    g_byte_array_append (contents, data_at (porter, BUFFER_OFFSET), porter->answer.ax);
  call (porter, CLOSE, handle, 0, 0);
  return check (code, "read", path, error)
             ? g_byte_array_free_to_bytes (g_steal_pointer (&contents))
             : NULL;
}

static uint16_t
write_all (Porter *porter, uint16_t handle, GBytes *contents)
{
  gsize size = 0;
  const uint8_t *bytes = g_bytes_get_data (contents, &size);
  uint16_t code = 0;

  for (gsize done = 0; done < size && !code; done += BUFFER_SIZE)
    {
      const uint16_t count = (uint16_t) MIN (size - done, (gsize) BUFFER_SIZE);

      memcpy (data_at (porter, BUFFER_OFFSET), bytes + done, count);
      code = call (porter, WRITE, handle, count, BUFFER_OFFSET);
      code = !code && porter->answer.ax < count ? DISK_FULL : code;
    }
  return code;
}

static uint16_t
write_file (Porter *porter, const Item *item, GBytes *contents)
{
  uint16_t code, handle, closing;

  call_with_path (porter, SET_ATTRIBUTES, 0, item->path);
  code = call_with_path (porter, CREATE, 0, item->path);
  handle = porter->answer.ax;
  if (code)
    return code;
  code = write_all (porter, handle, contents);
  if (item->date)
    call (porter, SET_TIME, handle, item->time, item->date);
  closing = call (porter, CLOSE, handle, 0, 0);
  return code ? code : closing;
}

gboolean
porter_write (Porter *porter, const Item *item, GBytes *contents, GError **error)
{
  const uint16_t code = contents ? write_file (porter, item, contents)
                                 : call_with_path (porter, MAKE_DIRECTORY, 0, item->path);

  if (!code && (contents || item->attributes & CHANGEABLE))
    call_with_path (porter, SET_ATTRIBUTES, item->attributes & CHANGEABLE, item->path);
  return check (code, "write", item->path, error);
}

gboolean
porter_remove (Porter *porter, const Item *item, GError **error)
{
  call_with_path (porter, SET_ATTRIBUTES, 0, item->path);
  return check (call_with_path (porter,
                                item->attributes & ATTRIBUTE_DIRECTORY ? REMOVE_DIRECTORY : DELETE,
                                0, item->path),
                "remove", item->path, error);
}
