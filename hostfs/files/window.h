/* Gives the fast paths direct access to the cache block that a file is being read or written in. */
#ifndef HOSTFS_FILES_WINDOW_H
#define HOSTFS_FILES_WINDOW_H

#include <stddef.h>
#include <stdint.h>

typedef struct FsHandle FsHandle; /* starts with a pointer to its file's window */

typedef struct
{
  const uint8_t *bytes; /* the file's, from `start` on */
  uint32_t start, length;

  uint8_t *room; /* where the byte at `write_position` goes */
  uint32_t write_position, room_left;
} FsWindow;

/* For fs_cached_bytes: turns the window to another block that is in the cache already. */
const uint8_t *fs_move_window (FsHandle *handle, uint32_t position, uint32_t count);

/* These give `count` (at least 1) bytes of the cache to read or to fill at once, or NULL when it
 * takes fs_read or fs_write. They make no system call and allocate nothing. */

static inline const uint8_t *
fs_cached_bytes (FsHandle *handle, uint32_t position, uint32_t count)
{
  const FsWindow *window = *(FsWindow **) handle;
  uint32_t offset = position - window->start;

  return (uint64_t) offset + count <= window->length ? window->bytes + offset
                                                     : fs_move_window (handle, position, count);
}

static inline uint8_t *
fs_window_room (FsWindow *window, uint32_t position, uint32_t count)
{
  uint8_t *room = window->room;

  if (position != window->write_position || count > window->room_left)
    return NULL;
  window->room += count;
  window->write_position += count;
  window->room_left -= count;
  return room;
}

static inline uint8_t *
fs_cached_room (FsHandle *handle, uint32_t position, uint32_t count)
{
  return fs_window_room (*(FsWindow **) handle, position, count);
}

#endif
