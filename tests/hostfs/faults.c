/* When the OS fails, and the bounds on what is held. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "tests/hostfs/rig.h"

static Rig *
rig_with_file (FsHandle **handle)
{
  Rig *rig = rig_new (437, false);
  uint32_t done = 0;

  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (fs_make_directory (rig->drive, "D", FS_STAMP_NOW), DOS_OK);
  cr_assert_eq (rig_create (rig, "D\\F", handle), DOS_OK);
  cr_assert_eq (fs_write (*handle, 0, "early", 5, &done), DOS_OK);
  cr_assert_eq (fs_commit (*handle), DOS_OK);
  return rig;
}

/* Returns the limit that was in force. */
static rlim_t
set_limit (int resource, rlim_t most)
{
  struct rlimit limit;

  getrlimit (resource, &limit);
  cr_assert_eq (setrlimit (resource, &(struct rlimit){ most, limit.rlim_max }), 0);
  return limit.rlim_cur;
}

Test (faults, a_full_disk_gives_a_short_count_or_an_error)
{
  static const char block[20000];
  FsHandle *handle = NULL;
  g_autoptr (Rig) rig = rig_with_file (&handle);
  uint32_t direct = 0, deferred = 0, after = 1;

  signal (SIGXFSZ, SIG_IGN);

  const rlim_t usual = set_limit (RLIMIT_FSIZE, 1000);
  const DosError writing = fs_write (handle, 5, block, sizeof block, &direct)
                           | fs_write (handle, 1000, block, 10, &deferred);
  const DosError flushing = fs_flush (rig->fs);

  fs_write (handle, 1010, block, 10, &after);

  const DosError closing = fs_close (handle);

  set_limit (RLIMIT_FSIZE, usual);
  cr_assert (writing == DOS_OK && direct == 995 && deferred == 10 && after == 0);
  cr_assert (flushing == DOS_ERROR_DISK_FULL && closing == DOS_ERROR_DISK_FULL);
  cr_assert_str_eq (rig_get (rig, "D\\F"), "early");
}

/* The file's descriptor is made one that can be neither read nor written. */
Test (faults, an_io_error_is_never_dropped)
{
  FsHandle *handle = NULL;
  g_autoptr (Rig) rig = rig_with_file (&handle);
  const int broken = open (rig->scratch, O_RDONLY);
  char byte = 0;
  uint32_t done = 0;

  cr_assert_eq (fs_write (handle, 5, "late", 4, &done), DOS_OK);
  cr_assert_geq (dup2 (broken, handle->store->fd), 0);
  fs_tick (rig->fs);
  cr_assert_eq (fs_read (handle, 0, &byte, 1, &done), DOS_ERROR_READ_FAULT);
  cr_assert_eq (fs_write (handle, 9, "x", 1, &done), DOS_ERROR_WRITE_FAULT);
  cr_assert_eq (fs_close (handle), DOS_ERROR_WRITE_FAULT);
  cr_assert_str_eq (rig_get (rig, "D\\F"), "early");
  close (broken);
}

Test (faults, no_descriptors_left_is_error_4)
{
  FsHandle *handle = NULL;
  g_autoptr (Rig) rig = rig_with_file (&handle);
  const rlim_t usual = set_limit (RLIMIT_NOFILE, 0);
  g_autofree char *opening = g_strdup (rig_get (rig, "D\\F"));
  const DosError creating = rig_put (rig, "NEW", "");

  set_limit (RLIMIT_NOFILE, usual);
  cr_assert_str_eq (opening, "error 4");
  cr_assert_eq (creating, DOS_ERROR_TOO_MANY_OPEN_FILES);
  cr_assert_eq (fs_close (handle), DOS_OK);
  cr_assert_str_eq (rig_get (rig, "D\\F"), "early");
}

Test (faults, a_removed_drive_has_nothing_on_it)
{
  FsHandle *handle = NULL;
  g_autoptr (Rig) rig = rig_with_file (&handle);
  uint32_t done = 0;

  cr_assert (rig_shell (rig, "rm -r c"));
  cr_assert_str_eq (rig_get (rig, "D\\F"), "error 3");
  cr_assert_eq (rig_put (rig, "NEW", ""), DOS_ERROR_PATH_NOT_FOUND);
  cr_assert (fs_write (handle, 5, "late", 4, &done) == DOS_OK && done == 4);
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (bounds, the_cache_has_one)
{
  FsHandle *handle = NULL;
  g_autoptr (Rig) rig = rig_with_file (&handle);
  const uint32_t blocks = 3 * CACHE_BLOCKS_MAX;
  uint32_t done = 0, value = 0;

  cr_assert_eq (fs_resize (handle, blocks * CACHE_BLOCK_SIZE), DOS_OK);
  for (uint32_t i = blocks; i-- > 0;)
    cr_assert_eq (fs_write (handle, i * CACHE_BLOCK_SIZE, &i, sizeof i, &done), DOS_OK);
  for (uint32_t i = blocks; i-- > 0;)
    cr_assert (fs_read (handle, i * CACHE_BLOCK_SIZE, &value, sizeof value, &done) == DOS_OK
               && value == i);
  cr_assert_eq (rig->fs->blocks.length + rig->fs->spare_blocks.length, CACHE_BLOCKS_MAX);
  fs_tick (rig->fs);
  fs_tick (rig->fs);
  cr_assert_eq (rig->fs->blocks.length + rig->fs->spare_blocks.length, 0);
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (bounds, so_have_the_names)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  rig->fs->cached_names_max = 50;
  cr_assert (rig_shell (rig, "mkdir c/big c/small; touch c/small/f; cd c/big; touch $(seq 100)"));
  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_str_eq (rig_list (rig, "BIG"), "error 8");
  cr_assert_str_eq (rig_list (rig, "SMALL"), ". .. F");
}
