/* Makes sure that an OS file has the space for bytes that will be written to it later. */
#ifndef HOSTFS_OS_SPACE_H
#define HOSTFS_OS_SPACE_H

#include <stdbool.h>
#include <stdint.h>

/* What is known of one file's space. It starts as zeros, and is zeroed when the file is resized. */
typedef struct
{
  uint32_t block_size;         /* 0 until the next two have been learnt */
  uint64_t size_limit;         /* the process's */
  uint64_t first_hole;         /* or the file's end */
  uint64_t run_start, run_end; /* the last bytes that were written one after another */
  uint64_t reserved_end;       /* of what has been reserved after that run; or 0 */
  bool cannot_reserve;
} FileSpace;

/* How many of `count` bytes at `position` have space. For 0, write them at once: that takes a
 * block, whose rest then has space. */
uint32_t space_reserve (FileSpace *space, int fd, uint64_t position, uint32_t count);
void space_note_write (FileSpace *space, uint64_t position, uint32_t count);
/* Forgets the space that another process has freed by cutting the file. */
void space_note_size (FileSpace *space, uint64_t size);
/* Gives back what was reserved beyond the file's end. Returns whether there was any. */
bool space_release (FileSpace *space, int fd);

/* The largest file that the process may write. */
uint64_t space_size_limit (void);

#endif
