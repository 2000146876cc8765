/* Two runs without SHARE, on a directory and on overlays: modes, locks and caches. */
#include <criterion/criterion.h>

#include "hostfs/instance.h"
#include "tests/hostfs/rig.h"

typedef struct
{
  Rig *a, *b;
} Runs;

static void
assert_text (FsHandle *handle, const char *expected)
{
  char text[32] = "";
  uint32_t done = 0;

  cr_assert_eq (fs_read (handle, 0, text, sizeof text - 1, &done), DOS_OK);
  cr_assert_str_eq (text, expected);
  cr_assert_eq (fs_size (handle), done);
}

static DosError
put (FsHandle *handle, uint32_t position, const char *text)
{
  uint32_t done = 0;

  return fs_write (handle, position, text, (uint32_t) strlen (text), &done);
}

static FsHandle *
opened (Rig *rig, const char *path, FsAccess access, FsSharing sharing)
{
  FsHandle *handle = NULL;

  cr_assert_eq (rig_open (rig, path, access, sharing, &handle), DOS_OK);
  return handle;
}

static DosError
try_open (Rig *rig, FsAccess access, FsSharing sharing)
{
  FsHandle *handle = NULL;
  const DosError error = rig_open (rig, "F", access, sharing, &handle);

  return error ? error : fs_close (handle);
}

/* Plays a scenario on each kind of drive that runs can share. F and G start in an overlay's base.
 */
static void
on_each_drive (void (*play) (Runs runs))
{
  static const Kind kinds[][2] = { { KIND_DIRECTORY, KIND_DIRECTORY },
                                   { KIND_DIRECTORY, KIND_OVERLAY },
                                   { KIND_IMAGE, KIND_OVERLAID_IMAGE } };

  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_autoptr (Rig) a = rig_new (437, false);
      g_autoptr (Rig) b = rig_twin (a, false);

      rig_mount (a, kinds[i][0]);
      cr_assert_eq (rig_put (a, "F", "0123456789") | rig_put (a, "G", "memo"), DOS_OK);
      rig_mount (a, kinds[i][1]);
      rig_mount (b, kinds[i][1]);
      play ((Runs){ a, b });
    }
}

static void
deny (Runs runs)
{
  FsHandle *reader = opened (runs.a, "F", FS_ACCESS_READ, FS_DENY_ALL);

  cr_assert_eq (try_open (runs.b, FS_ACCESS_READ, FS_DENY_ALL), DOS_OK);
  cr_assert_eq (fs_remove (runs.b->drive, "F"), DOS_ERROR_SHARING_VIOLATION);
  cr_assert_eq (fs_rename (runs.b->drive, "F", "H"), DOS_ERROR_SHARING_VIOLATION);
  cr_assert_eq (try_open (runs.b, FS_ACCESS_BOTH, FS_COMPATIBLE), DOS_ERROR_SHARING_VIOLATION);
  cr_assert_eq (try_open (runs.a, FS_ACCESS_BOTH, FS_DENY_ALL), DOS_OK);
  cr_assert_eq (try_open (runs.b, FS_ACCESS_WRITE, FS_DENY_NONE), DOS_ERROR_SHARING_VIOLATION);
  cr_assert_eq (fs_close (reader), DOS_OK);
  cr_assert_eq (try_open (runs.b, FS_ACCESS_BOTH, FS_DENY_ALL), DOS_OK);
}

Test (two_runs, deny_modes_hold_where_one_may_write) { on_each_drive (deny); }

static void
be_compatible (Runs runs)
{
  FsHandle *log = opened (runs.a, "F", FS_ACCESS_BOTH, FS_COMPATIBLE), *emptied = NULL;
  FsHandle *reader = opened (runs.a, "G", FS_ACCESS_READ, FS_COMPATIBLE);

  cr_assert_eq (try_open (runs.b, FS_ACCESS_BOTH, FS_COMPATIBLE), DOS_OK);
  cr_assert_eq (fs_remove (runs.b->drive, "F"), DOS_ERROR_SHARING_VIOLATION);

  FsHandle *table = opened (runs.b, "F", FS_ACCESS_BOTH, FS_DENY_NONE);

  cr_assert_eq (rig_create (runs.a, "F", &emptied), DOS_ERROR_SHARING_VIOLATION);
  assert_text (table, "0123456789");
  cr_assert_eq (fs_remove (runs.b->drive, "G") | rig_put (runs.b, "G", "another"), DOS_OK);
  fs_tick (runs.a->fs);
  assert_text (reader, "memo");
  cr_assert_eq (fs_close (log) | fs_close (reader) | fs_close (table), DOS_OK);
}

Test (two_runs, compatibility_mode_denies_nothing) { on_each_drive (be_compatible); }

static void
pass_data (Runs runs)
{
  FsHandle *table = opened (runs.a, "F", FS_ACCESS_READ, FS_DENY_NONE);
  FsHandle *memos = opened (runs.a, "G", FS_ACCESS_READ, FS_DENY_NONE);

  assert_text (table, "0123456789");
  assert_text (memos, "memo");
  cr_assert_eq (fs_lock (table, 100, 1), DOS_OK);

  FsHandle *their_table = opened (runs.b, "F", FS_ACCESS_BOTH, FS_DENY_NONE);
  FsHandle *their_memos = opened (runs.b, "G", FS_ACCESS_BOTH, FS_DENY_NONE);

  cr_assert_eq (fs_lock (their_table, 100, 1), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_unlock (table, 100, 1) | fs_lock (their_table, 100, 1), DOS_OK);
  cr_assert_eq (put (their_table, 9, "ab") | put (their_memos, 4, "s"), DOS_OK);
  cr_assert_eq (fs_lock (table, 100, 1), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_unlock (their_table, 100, 1) | fs_lock (table, 100, 1), DOS_OK);
  cr_assert_eq (fs_size (memos), 5);
  assert_text (table, "012345678ab");
  assert_text (memos, "memos");
  cr_assert_eq (fs_close (table) | fs_close (memos), DOS_OK);
  cr_assert_eq (fs_close (their_table) | fs_close (their_memos), DOS_OK);
}

Test (two_runs, a_lock_shows_what_was_written_to_any_file) { on_each_drive (pass_data); }

static void
write_side_by_side (Runs runs)
{
  FsHandle *mine = opened (runs.a, "F", FS_ACCESS_BOTH, FS_DENY_NONE);
  FsHandle *memos = opened (runs.a, "G", FS_ACCESS_BOTH, FS_DENY_NONE);

  cr_assert_eq (fs_lock (mine, 0, 1) | put (mine, 0, "a") | put (memos, 0, "M"), DOS_OK);

  FsHandle *theirs = opened (runs.b, "F", FS_ACCESS_BOTH, FS_DENY_NONE);

  cr_assert_eq (put (theirs, 0, "b"), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (put (theirs, 1, "b") | put (theirs, 10, "b"), DOS_OK);
  cr_assert_eq (put (mine, 2, "a") | fs_unlock (mine, 0, 1), DOS_OK);
  assert_text (theirs, "aba3456789b");
  cr_assert_str_eq (rig_get (runs.b, "G"), "Memo");
  cr_assert_eq (fs_close (mine) | fs_close (memos) | fs_close (theirs), DOS_OK);
}

Test (two_runs, a_cached_block_spoils_nothing) { on_each_drive (write_side_by_side); }

static void
overlap (Runs runs)
{
  FsHandle *first = opened (runs.a, "F", FS_ACCESS_READ, FS_DENY_NONE);
  FsHandle *theirs = opened (runs.b, "F", FS_ACCESS_READ, FS_DENY_NONE);

  cr_assert_eq (fs_lock (first, 0, 6) | fs_lock (theirs, 0, 6) | fs_close (theirs), DOS_OK);

  FsHandle *second = opened (runs.a, "F", FS_ACCESS_BOTH, FS_DENY_NONE);

  theirs = opened (runs.b, "F", FS_ACCESS_BOTH, FS_DENY_NONE);
  cr_assert_eq (fs_lock (theirs, 0, 1), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_lock (second, 2, 2) | put (second, 0, "x") | fs_close (first), DOS_OK);
  cr_assert_eq (fs_lock (theirs, 0, 2) | fs_lock (theirs, 4, 2), DOS_OK);
  cr_assert_eq (fs_lock (theirs, 3, 1), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_close (second) | fs_lock (theirs, 3, 1) | fs_close (theirs), DOS_OK);
}

Test (two_runs, a_run_does_not_meet_its_own_locks) { on_each_drive (overlap); }

Test (two_runs, locks_beyond_the_limit_hold_too)
{
  g_autoptr (Rig) a = rig_new (437, false);
  g_autoptr (Rig) b = rig_twin (a, false);

  rig_mount (a, KIND_DIRECTORY);
  rig_mount (b, KIND_DIRECTORY);
  cr_assert_eq (rig_put (a, "F", ""), DOS_OK);

  FsHandle *mine = opened (a, "F", FS_ACCESS_BOTH, FS_DENY_NONE);
  FsHandle *theirs = opened (b, "F", FS_ACCESS_BOTH, FS_DENY_NONE);

  for (uint32_t i = 0; i <= LOCKS_MAX; i++)
    cr_assert_eq (fs_lock (mine, i, 1), DOS_OK);
  cr_assert_eq (fs_lock (theirs, LOCKS_MAX, 1), DOS_ERROR_LOCK_VIOLATION);
  fs_unlock (mine, LOCKS_MAX, 1);
  cr_assert_eq (fs_lock (theirs, LOCKS_MAX, 1) | fs_close (mine) | fs_close (theirs), DOS_OK);
}

Test (two_runs, two_overlays_on_one_base_are_apart)
{
  g_autoptr (Rig) a = rig_new (437, true);
  g_autoptr (Rig) b = rig_twin (a, true);

  cr_assert (rig_shell (a, "echo text >c/f"));
  cr_assert_null (rig_try_mount (a, "c", "overlay=@/one"));
  cr_assert_null (rig_try_mount (b, "c", "overlay=@/two"));

  FsHandle *held = opened (a, "F", FS_ACCESS_READ, FS_DENY_ALL);

  cr_assert_eq (fs_lock (held, 0, 4) | fs_rename (b->drive, "F", "G"), DOS_OK);
  cr_assert_eq (rig_put (b, "F", "other") | fs_close (held), DOS_OK);
  cr_assert_str_eq (rig_get (a, "F"), "text\n");
}
