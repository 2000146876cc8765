/* Caches the bytes of open files, in blocks that all of an instance's files draw from. */
#include <string.h>
#include <sys/stat.h>

#include "hostfs/files/file.h"
#include "hostfs/instance.h"

/* From this size on, a system call costs less than a second copy. */
enum
{
  NANOSECONDS_PER_SECOND = 1000000000,
  DIRECT_TRANSFER = 16 * 1024
};

struct CacheBlock
{
  GList link; /* in the instance's blocks, or its spare ones */
  File *file;
  uint32_t start;
  uint32_t
      length; /* short only in the file's last block; in a dirty one, see update_dirty_length */
  uint8_t bytes[CACHE_BLOCK_SIZE];
};

uint32_t
cache_unwritten_end (const File *file)
{
  return file->dirty ? file->window.write_position : 0;
}

/* Adds what the fast path has written to the dirty block's length: it moves only the window. */
static void
update_dirty_length (File *file)
{
  CacheBlock *block = file->dirty;

  if (block)
    block->length = MAX (block->length, file->window.write_position - block->start);
}

static DosError
learn_size (File *file)
{
  if (file->is_size_known && file->is_cached)
    return DOS_OK;

  DosError error = file->store->ops->size (file->store, &file->size);
  file->is_size_known = !error;
  if (!error && file->size > UINT32_MAX)
    {
      file->is_size_known = false;
      return DOS_ERROR_ACCESS_DENIED;
    }
  return error;
}

uint64_t
cache_size (File *file)
{
  learn_size (file); /* failing that, the last one known */
  return MAX (file->size, cache_unwritten_end (file));
}

/* ---- Blocks ---- */

static gpointer
key_of (uint32_t start)
{
  return GUINT_TO_POINTER (start / CACHE_BLOCK_SIZE);
}

static CacheBlock *
find_block (const File *file, uint32_t start)
{
  if (file->recent && file->recent->start == start)
    return file->recent;
  return file->blocks ? g_hash_table_lookup (file->blocks, key_of (start)) : NULL;
}

/* Makes a block spare. It must not be the dirty one. */
static void
release_block (CacheBlock *block)
{
  File *file = block->file;

  if (file->recent == block)
    file->recent = NULL;
  if (file->window.bytes == block->bytes)
    file->window.length = 0;
  g_queue_unlink (&file->fs->blocks, &block->link);
  g_queue_push_head_link (&file->fs->spare_blocks, &block->link);
}

static void
drop (CacheBlock *block)
{
  if (block && block->file->blocks)
    g_hash_table_remove (block->file->blocks, key_of (block->start));
  if (block)
    release_block (block);
}

static void
drop_all (File *file)
{
  if (file->blocks)
    {
      GHashTableIter each;
      gpointer block;

      g_hash_table_iter_init (&each, file->blocks);
      while (g_hash_table_iter_next (&each, NULL, &block))
        release_block (block);
      g_clear_pointer (&file->blocks, g_hash_table_unref);
    }
  drop (file->recent);
  file->is_size_known = false;
}

static CacheBlock *
new_block (File *file, uint32_t start)
{
  Fs *fs = file->fs;

  /* Going through a file in order needs one block, and that one stays in the processor's cache. */
  CacheBlock *last = file->recent;
  if (last && last != file->dirty && last->start + CACHE_BLOCK_SIZE == start)
    drop (last);
  if (fs->blocks.length >= CACHE_BLOCKS_MAX)
    {
      CacheBlock *oldest = fs->blocks.head->data;
      if (oldest == oldest->file->dirty)
        cache_flush (oldest->file);
      if (fs->blocks.length >= CACHE_BLOCKS_MAX)
        drop (oldest);
    }

  GList *spare = g_queue_pop_head_link (&fs->spare_blocks);
  CacheBlock *block = spare ? spare->data : g_new (CacheBlock, 1);
  block->link = (GList){ .data = block };
  block->file = file;
  block->start = start;
  block->length = 0;
  g_queue_push_tail_link (&fs->blocks, &block->link);

  if (file->recent && !file->blocks)
    {
      file->blocks = g_hash_table_new (NULL, NULL);
      g_hash_table_insert (file->blocks, key_of (file->recent->start), file->recent);
    }
  if (file->blocks)
    g_hash_table_insert (file->blocks, key_of (start), block);
  return block;
}

static void
note_use (CacheBlock *block)
{
  g_queue_unlink (&block->file->fs->blocks, &block->link);
  g_queue_push_tail_link (&block->file->fs->blocks, &block->link);
}

static DosError
block_at (File *file, uint32_t position, CacheBlock **result)
{
  uint32_t start = position - position % CACHE_BLOCK_SIZE;
  CacheBlock *block = find_block (file, start);
  DosError error = DOS_OK;

  if (block)
    note_use (block);
  else
    {
      block = new_block (file, start);
      if (start < file->size)
        error = file->store->ops->read (file->store, start, block->bytes,
                                        (uint32_t) MIN (file->size - start, CACHE_BLOCK_SIZE),
                                        &block->length);
    }
  *result = file->recent = block;
  if (error)
    drop (block);
  return error;
}

void
cache_free_spare_blocks (Fs *fs)
{
  for (GList *link; (link = g_queue_pop_head_link (&fs->spare_blocks));)
    g_free (link->data);
}

/* ---- Writing ---- */

uint64_t
store_modification_time (const Store *store, FsStamp stamp)
{
  struct stat status;

  if (store->fd < 0 || fstat (store->fd, &status) != 0)
    return stamp;
  return (uint64_t) status.st_mtim.tv_sec * NANOSECONDS_PER_SECOND
         + (uint64_t) status.st_mtim.tv_nsec;
}

static DosError
write_out (File *file, uint32_t position, const uint8_t *data, uint32_t count, uint32_t *done)
{
  /* This write must not hide that another process has written since the digests were taken. */
  const bool has_true_digests = file->digests && file->store->fd >= 0
                                && file->digested_at == store_modification_time (file->store, 0);
  DosError error = file->store->ops->write (file->store, position, data, count, done);

  if (has_true_digests)
    file->digested_at = store_modification_time (file->store, 0);
  if (*done)
    {
      file->size = MAX (file->size, position + *done);
      file->is_written = true;
      file->fs->epoch++; /* a running search must see the new size */
    }
  return error;
}

static DosError
write_unwritten (File *file)
{
  CacheBlock *block = file->dirty;
  uint32_t start = file->dirty_start, done;

  if (!block)
    return file->lost;
  update_dirty_length (file);
  file->dirty = NULL;
  file->window.room_left = 0;
  file->lost = write_out (file, start, block->bytes + (start - block->start),
                          file->window.write_position - start, &done);
  if (file->lost)
    {
      loss_note (file->store->drive, file->store->link, file->lost);
      drop_all (file);
    }
  return file->lost;
}

static bool
release_space (File *file)
{
  return file->store->ops->release && file->store->ops->release (file->store);
}

DosError
cache_flush (File *file)
{
  write_unwritten (file);
  if (file->has_reserved)
    release_space (file);
  file->has_reserved = false;
  return file->lost;
}

void
cache_forget (File *file)
{
  cache_flush (file);
  drop_all (file);
}

DosError
fs_flush (Fs *fs)
{
  DosError first = DOS_OK;

  for (const GList *link = fs->files.head; link; link = link->next)
    {
      DosError error = cache_flush (link->data);
      first = first ? first : error;
    }
  return first;
}

void
cache_flush_before_allocating (FsDrive *drive)
{
  if (drive->counts_space)
    fs_flush (drive->fs);
}

unsigned
cache_count_unwritten (const Fs *fs)
{
  unsigned count = 0;

  for (const GList *link = fs->files.head; link; link = link->next)
    count += ((const File *) link->data)->dirty != NULL;
  return count;
}

/* Gives back what all files have reserved. Returns whether that was anything. */
static bool
release_all_space (Fs *fs)
{
  bool has_any = false;

  for (const GList *link = fs->files.head; link; link = link->next)
    {
      write_unwritten (link->data);
      has_any |= release_space (link->data);
    }
  return has_any;
}

/* Brings the blocks in line with bytes that went straight to the drive. The block in use is kept if
 * they are all in it, since the next write will want it. */
static void
update_blocks (File *file, uint32_t position, const uint8_t *data, uint32_t count, uint64_t size)
{
  CacheBlock *block = file->recent;
  const uint32_t offset = position % CACHE_BLOCK_SIZE;

  if (data && block && block->start == position - offset && offset <= block->length
      && count <= CACHE_BLOCK_SIZE - offset)
    {
      memcpy (block->bytes + offset, data, count);
      block->length = MAX (block->length, offset + count);
      return;
    }
  for (uint64_t start = MIN (position, size) / CACHE_BLOCK_SIZE * CACHE_BLOCK_SIZE;
       (file->recent || file->blocks) && start < position + count; start += CACHE_BLOCK_SIZE)
    drop (find_block (file, (uint32_t) start));
}

static DosError
write_directly (File *file, uint32_t position, const uint8_t *data, uint32_t count, uint32_t *done)
{
  cache_flush_before_allocating (file->store->drive);
  if (write_unwritten (file))
    return file->lost;

  const uint64_t size = file->size;
  DosError error = write_out (file, position, data, count, done);
  if (error == DOS_ERROR_DISK_FULL && release_all_space (file->fs))
    error = write_out (file, position, data, count, done);
  update_blocks (file, position, error ? NULL : data, count, size);
  return error;
}

/* Makes the window's room start at `position`, if the write can be deferred. It can only if the
 * drive has the space, since a guest learns of a full disk by a write that comes back short. */
static DosError
open_room (File *file, uint32_t position)
{
  FsWindow *window = &file->window;
  const StoreOps *ops = file->store->ops;
  CacheBlock *block;

  if (position == window->write_position && window->room_left)
    return DOS_OK;
  if (write_unwritten (file))
    return file->lost;

  DosError error = learn_size (file);
  if (error || position > file->size || !ops->reserve)
    return error;

  const uint32_t offset = position % CACHE_BLOCK_SIZE;
  const uint32_t room = ops->reserve (file->store, position,
                                      MIN (CACHE_BLOCK_SIZE - offset, UINT32_MAX - position));
  file->has_reserved = true;
  /* With no room, a block is still worth having if it needs no read. */
  if (!room && position - offset < file->size)
    return DOS_OK;
  error = block_at (file, position, &block);
  if (error || !room || offset > block->length) /* another process has cut the file */
    return error;

  file->dirty = block;
  file->dirty_start = window->write_position = position;
  window->room = block->bytes + offset;
  window->room_left = room;
  return DOS_OK;
}

DosError
cache_write (File *file, uint32_t position, const uint8_t *data, uint32_t count, uint32_t *done)
{
  FsWindow *window = &file->window;

  *done = 0;
  while (file->is_cached && count < DIRECT_TRANSFER && *done < count)
    {
      uint32_t at = position + *done, part = count - *done;

      if (file->dirty && at >= file->dirty_start && at < window->write_position)
        {
          part = MIN (part, window->write_position - at);
          memcpy (window->room - (window->write_position - at), data + *done, part);
          *done += part;
          continue;
        }

      DosError error = open_room (file, at);
      if (error)
        return error;
      if (!window->room_left)
        break;
      part = MIN (part, window->room_left);
      memcpy (fs_window_room (window, at, part), data + *done, part);
      *done += part;
    }
  if (*done == count)
    return DOS_OK;

  uint32_t rest = 0;
  DosError error = write_directly (file, position + *done, data + *done, count - *done, &rest);
  *done += rest;
  return error;
}

/* ---- Reading ---- */

static void
show_in_window (const CacheBlock *block)
{
  FsWindow *window = &block->file->window;

  window->bytes = block->bytes;
  window->start = block->start;
  window->length = block->length;
}

const uint8_t *
fs_move_window (FsHandle *handle, uint32_t position, uint32_t count)
{
  File *file = handle->file;
  const uint32_t offset = position % CACHE_BLOCK_SIZE;
  CacheBlock *block
      = file->is_cached && !handle->former ? find_block (file, position - offset) : NULL;

  if (!block || count >= DIRECT_TRANSFER || offset + count > block->length)
    return NULL;
  note_use (block);
  show_in_window (file->recent = block);
  return block->bytes + offset;
}

DosError
cache_read (File *file, uint32_t position, uint8_t *data, uint32_t count, uint32_t *done)
{
  DosError error = file->is_cached ? learn_size (file) : DOS_OK;

  *done = 0;
  if (error)
    return error;
  if (file->is_cached)
    count = (uint32_t) MIN (count, MAX (cache_size (file), position) - position);
  if (!file->is_cached || count >= DIRECT_TRANSFER)
    {
      cache_flush (file);
      return file->store->ops->read (file->store, position, data, count, done);
    }

  update_dirty_length (file);
  while (*done < count)
    {
      CacheBlock *block;
      error = block_at (file, position + *done, &block);
      if (error)
        return error;

      uint32_t offset = position + *done - block->start;
      if (offset >= block->length)
        break;

      uint32_t part = MIN (count - *done, block->length - offset);
      memcpy (data + *done, block->bytes + offset, part);
      *done += part;
      show_in_window (block);
    }
  return DOS_OK;
}
