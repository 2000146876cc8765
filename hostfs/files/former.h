/* Keeps a file's former bytes for the handles that were open on it when it was created again.
 *
 * On DOS such a handle goes on reading the old clusters, which is why SORT <A >A works. Here the
 * file is emptied in place, so the bytes are copied first. The handle is still one of the file's,
 * with its sharing mode and locks, and it sees the new bytes once it writes. */
#ifndef HOSTFS_FILES_FORMER_H
#define HOSTFS_FILES_FORMER_H

#include "hostfs/files/file.h"

enum
{
  FORMER_BUFFER_SIZE = 64 * 1024
};

struct Former
{
  FsWindow window; /* on `buffer`; it never has room to write */
  unsigned users;
  uint32_t size, copied;
  int fd; /* of an unnamed temporary file; -1 if `buffer` holds it all */
  uint8_t buffer[];
};

/* The two steps for a handle that replaces its file. The first copies the bytes, if another handle
 * needs them, and changes nothing. The second empties the file, and gives such handles the copy. */
DosError former_keep (const FsHandle *handle);
DosError former_empty (FsHandle *handle);

/* A whole one, of no more than FORMER_BUFFER_SIZE bytes, with one user. */
Former *former_from_bytes (const void *bytes, uint32_t size);
void former_release (Former *former); /* which may be NULL */
DosError former_read (Former *former, uint32_t position, void *data, uint32_t count,
                      uint32_t *done);

/* Has the handle read `former`, of which it takes over one use; or for NULL, its file. */
void handle_set_former (FsHandle *handle, Former *former);

#endif
