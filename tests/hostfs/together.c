/* What one run knows of a file's space and place, after another has changed the file. */
#include <criterion/criterion.h>

#include "hostfs/saved/offline.h"
#include "tests/hostfs/rig.h"

static FsHandle *
opened (Rig *rig, FsAccess access)
{
  FsHandle *handle = NULL;

  cr_assert_eq (rig_open (rig, "D\\F", access, FS_DENY_NONE, &handle), DOS_OK);
  return handle;
}

static void
put_byte (FsHandle *handle, uint32_t position)
{
  uint32_t done = 0;

  cr_assert_eq (fs_write (handle, position, "x", 1, &done), DOS_OK);
}

/* Saves the handle, closes it, and says whether a load finds its file as it was. */
static FsReopening
save_and_load (Rig *rig, FsHandle *handle)
{
  FsSavedFile saved;

  fs_save_file (handle, &saved);
  cr_assert_eq (fs_close (handle), DOS_OK);

  const FsReopening result = fs_restore_file (rig->drive, &saved, false, &handle);

  saved_file_clear (&saved);
  fs_close (handle);
  return result;
}

Test (together, no_write_is_deferred_into_space_that_another_process_has_freed)
{
  g_autoptr (Rig) rig = rig_new (437, false);

  cr_assert (rig_shell (rig, "mkdir c/d; seq 10000 > c/d/f"));
  rig_mount (rig, KIND_DIRECTORY);

  FsHandle *handle = opened (rig, FS_ACCESS_BOTH);

  put_byte (handle, 0);
  fs_tick (rig->fs);
  cr_assert (rig_shell (rig, ": > c/d/f"));
  put_byte (handle, fs_size (handle));
  cr_assert (rig_shell (rig, "test \"$(cat c/d/f)\" = x"));
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (together, a_state_has_a_file_that_another_run_has_copied_to_the_overlay)
{
  g_autoptr (Rig) rig = rig_new (437, false);
  g_autoptr (Rig) twin = rig_twin (rig, false);

  cr_assert (rig_shell (rig, "mkdir c/d; printf text > c/d/f"));
  rig_mount (rig, KIND_OVERLAY);
  rig_mount (twin, KIND_OVERLAY);

  FsHandle *handle = opened (rig, FS_ACCESS_READ);

  cr_assert_eq (fs_close (opened (twin, FS_ACCESS_BOTH)), DOS_OK);
  cr_assert_eq (save_and_load (rig, handle), FS_REOPENED);
}
