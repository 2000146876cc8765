/* Copies the bytes of a file that is about to be emptied, and reads the copy. */
#include "hostfs/files/former.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hostfs/os/io.h"

static Former *
former_new (uint32_t size, int fd)
{
  Former *former = g_malloc (sizeof *former + MIN (size, FORMER_BUFFER_SIZE));

  *former = (Former){ .window.bytes = former->buffer, .users = 1, .size = size, .fd = fd };
  return former;
}

Former *
former_from_bytes (const void *bytes, uint32_t size)
{
  Former *former = former_new (size, -1);

  memcpy (former->buffer, bytes, size);
  former->copied = size;
  return former;
}

void
former_release (Former *former)
{
  if (!former || --former->users)
    return;
  os_close (former->fd);
  g_free (former);
}

void
handle_set_former (FsHandle *handle, Former *former)
{
  former_release (handle->former);
  handle->former = former;
  handle->window = former ? &former->window : &handle->file->window;
}

/* ---- Copying ---- */

static int
open_temporary_file (void)
{
  g_autofree char *path = g_build_filename (g_get_tmp_dir (), "dosplug-XXXXXX", NULL);
  const int fd = g_mkstemp_full (path, O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);

  if (fd >= 0)
    unlink (path);
  return fd;
}

static DosError
start_copy (File *file)
{
  uint64_t size = 0;
  const DosError error = file->store->ops->size (file->store, &size);

  if (error)
    return error;

  const int fd = size > FORMER_BUFFER_SIZE ? open_temporary_file () : -1;

  if (size > FORMER_BUFFER_SIZE && fd < 0)
    return DOS_ERROR_ACCESS_DENIED;
  file->copy = former_new ((uint32_t) MIN (size, UINT32_MAX), fd);
  return DOS_OK;
}

static DosError
copy_step (Store *store, Former *copy)
{
  const uint32_t count = MIN (copy->size - copy->copied, FORMER_BUFFER_SIZE);
  uint32_t done = 0, written = 0;
  const DosError error = store->ops->read (store, copy->copied, copy->buffer, count, &done);

  if (error)
    return error;
  if (copy->fd >= 0 && os_write (copy->fd, copy->copied, copy->buffer, done, &written))
    return DOS_ERROR_ACCESS_DENIED;
  copy->copied += done;
  if (done < count) /* another process has cut the file */
    copy->size = copy->copied;
  return DOS_OK;
}

/* Completes `file->copy`. If a read has to wait, the next try goes on from there. */
static DosError
copy_file (File *file)
{
  cache_flush (file);

  DosError error = file->copy ? DOS_OK : start_copy (file);

  while (!error && file->copy->copied < file->copy->size)
    error = copy_step (file->store, file->copy);
  return error;
}

static bool
needs_copy (const FsHandle *other, const FsHandle *replacing)
{
  return other != replacing && other->access != FS_ACCESS_WRITE && !other->former;
}

static bool
has_readers (const FsHandle *replacing)
{
  for (const GList *link = replacing->file->handles.head; link; link = link->next)
    if (needs_copy (link->data, replacing))
      return true;
  return false;
}

static void
hand_out (const FsHandle *replacing, Former *copy)
{
  for (const GList *link = replacing->file->handles.head; link; link = link->next)
    if (needs_copy (link->data, replacing))
      {
        copy->users++;
        handle_set_former (link->data, copy);
      }
}

DosError
former_keep (const FsHandle *handle)
{
  return has_readers (handle) ? copy_file (handle->file) : DOS_OK;
}

DosError
former_empty (FsHandle *handle)
{
  File *file = handle->file;
  Former *copy = g_steal_pointer (&file->copy);
  const DosError error = fs_resize (handle, 0);

  /* One that fails may have failed half-way. */
  if (copy && copy->size && error != DOS_PENDING && (!error || fs_size (handle) < copy->size))
    hand_out (handle, copy);
  if (error == DOS_PENDING)
    file->copy = copy;
  else
    former_release (copy);
  return error;
}

/* ---- Reading ---- */

static DosError
fill_window (Former *former, uint32_t position)
{
  FsWindow *window = &former->window;

  if (position - window->start < window->length)
    return DOS_OK;
  if (former->fd < 0)
    {
      window->length = former->size;
      return DOS_OK;
    }
  window->start = position;

  const DosError error
      = os_read (former->fd, position, former->buffer, FORMER_BUFFER_SIZE, &window->length);

  return error || window->length ? error : DOS_ERROR_READ_FAULT;
}

DosError
former_read (Former *former, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  count = MIN (count, former->size - MIN (position, former->size));
  for (*done = 0; *done < count;)
    {
      const DosError error = fill_window (former, position + *done);

      if (error)
        return error;

      const uint32_t offset = position + *done - former->window.start;
      const uint32_t part = MIN (count - *done, former->window.length - offset);

      memcpy ((uint8_t *) data + *done, former->buffer + offset, part);
      *done += part;
    }
  return DOS_OK;
}
