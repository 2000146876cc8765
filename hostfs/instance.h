/* Defines an instance's file system and its bounds, which docs/drives.md states. */
#ifndef HOSTFS_INSTANCE_H
#define HOSTFS_INSTANCE_H

#include "hostfs/fs.h"

enum
{
  CACHE_BLOCK_SIZE = 32 * 1024,
  CACHE_BLOCKS_MAX = 256,
  LOCKS_MAX = 4096,           /* on one file */
  EVICTION_INTERVAL = 100000, /* names that a drive reads between evictions */
  CACHED_NAMES_MAX = 1000000, /* names that a drive holds */
};

struct Fs
{
  const Codepage *codepage;
  bool share;
  bool keeps_case;
  bool without_openat2; /* the kernel has refused it */
  size_t eviction_interval, cached_names_max;

  /* What has been learnt from a drive in this epoch need not be asked again. Every call that
   * takes a path starts a new one, and so does a tick. */
  uint64_t epoch;
  int64_t now; /* microseconds, monotonic, at the start of the epoch */

  FsLoss loss;

  GQueue drives;
  GQueue files;  /* the open ones */
  GQueue blocks; /* of the cache, the longest unused first */
  GQueue spare_blocks;
};

static inline void
fs_new_epoch (Fs *fs)
{
  fs->epoch++;
  fs->now = g_get_monotonic_time ();
}

#endif
