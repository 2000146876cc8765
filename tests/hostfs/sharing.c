/* Sharing modes and locks between instances and processes. */
#include <criterion/criterion.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hostfs/instance.h"
#include "tests/hostfs/rig.h"

static Rig *
sharing_rig (void)
{
  Rig *rig = rig_new (437, true);

  rig_mount (rig, KIND_DIRECTORY);
  cr_assert_eq (rig_put (rig, "F", "0123456789"), DOS_OK);
  return rig;
}

static Rig *
twin_of (const Rig *rig)
{
  Rig *twin = rig_twin (rig, true);

  rig_mount (twin, KIND_DIRECTORY);
  return twin;
}

static DosError
try_open (Rig *rig, int mode)
{
  FsHandle *handle = NULL;
  const DosError error = rig_open (rig, "F", mode % 3, mode / 3, &handle);

  return error ? error : fs_close (handle);
}

/* The recorded probes hold one instance to the real matrix. Another meets the same one, unless
 * neither may write, or one only reads in compatibility mode, which then denies nothing. */
static DosError
expected_of_another (Rig *rig, int first, int second)
{
  const int plain_reader = FS_COMPATIBLE * 3 + FS_ACCESS_READ;
  const int other = first == plain_reader ? second : first;

  if (first % 3 == FS_ACCESS_READ && second % 3 == FS_ACCESS_READ)
    return DOS_OK;
  if (first != plain_reader && second != plain_reader)
    return try_open (rig, second);
  return other / 3 == FS_DENY_ALL || other / 3 == FS_DENY_READ ? DOS_ERROR_SHARING_VIOLATION
                                                               : DOS_OK;
}

Test (sharing, another_instance_meets_the_matrix)
{
  g_autoptr (Rig) rig = sharing_rig ();
  g_autoptr (Rig) other = twin_of (rig);
  int refusals = 0;

  for (int first = 0; first < 15; first++)
    {
      FsHandle *handle = NULL;

      cr_assert_eq (rig_open (rig, "F", first % 3, first / 3, &handle), DOS_OK);
      for (int second = 0; second < 15; second++)
        {
          cr_assert_eq (try_open (other, second), expected_of_another (rig, first, second),
                        "%d then %d", first, second);
          refusals += try_open (other, second) == DOS_ERROR_SHARING_VIOLATION;
        }
      cr_assert_eq (fs_remove (other->drive, "F"), DOS_ERROR_SHARING_VIOLATION);
      cr_assert_eq (fs_rename (other->drive, "F", "G"), DOS_ERROR_SHARING_VIOLATION);
      cr_assert_eq (fs_close (handle), DOS_OK);
    }
  /* Of SHARE's 191 refusals, 20 are between readers, and 8 more of a plain reader. */
  cr_assert_eq (refusals, 191 - 20 - 8);
}

Test (sharing, a_lock_binds_another_instance)
{
  g_autoptr (Rig) rig = sharing_rig ();
  g_autoptr (Rig) other = twin_of (rig);
  FsHandle *mine = NULL, *theirs = NULL;
  char text[3] = "";
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_DENY_NONE, &mine)
                    | rig_open (other, "F", FS_ACCESS_READ, FS_DENY_NONE, &theirs),
                DOS_OK);
  cr_assert_eq (fs_lock (mine, 2, 4), DOS_OK);
  cr_assert_eq (fs_write (mine, 2, "ab", 2, &done), DOS_OK);
  cr_assert_eq (fs_lock (theirs, 5, 2), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_read (theirs, 1, text, 2, &done), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_lock (theirs, 6, 2), DOS_OK);
  cr_assert_eq (fs_write (mine, 6, "x", 1, &done), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_resize (mine, 0), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_unlock (mine, 2, 4), DOS_OK);
  cr_assert_eq (fs_read (theirs, 2, text, 2, &done), DOS_OK);
  cr_assert_str_eq (text, "ab");
  for (uint32_t i = 0; i < LOCKS_MAX; i++)
    cr_assert_eq (fs_lock (mine, 100 + i, 1), DOS_OK);
  cr_assert_eq (fs_lock (mine, 50, 1), DOS_ERROR_SHARING_BUFFER_FULL);
  cr_assert_eq (fs_close (mine) | fs_close (theirs), DOS_OK);
}

Test (sharing, a_lock_is_that_of_one_process)
{
  g_autoptr (Rig) rig = sharing_rig ();
  FsHandle *handle = NULL;
  char byte = 0;
  uint32_t done = 0;

  cr_assert_eq (rig_open (rig, "F", FS_ACCESS_BOTH, FS_DENY_NONE, &handle), DOS_OK);
  fs_use_as (handle, 1);
  cr_assert_eq (fs_lock (handle, 2, 4), DOS_OK);
  fs_use_as (handle, 2);
  cr_assert_eq (fs_read (handle, 2, &byte, 1, &done), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_write (handle, 2, "x", 1, &done), DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_unlock (handle, 2, 4), DOS_ERROR_LOCK_VIOLATION);
  fs_use_as (handle, 1);
  cr_assert_eq (fs_read (handle, 2, &byte, 1, &done) | fs_unlock (handle, 2, 4), DOS_OK);
  cr_assert_eq (fs_close (handle), DOS_OK);
}

Test (sharing, ends_with_its_holder, .timeout = 60)
{
  g_autoptr (Rig) rig = sharing_rig ();
  FsHandle *handle = NULL;
  int status = 0;
  const pid_t holder = fork ();

  if (holder == 0)
    {
      if (rig_open (twin_of (rig), "F", FS_ACCESS_BOTH, FS_DENY_WRITE, &handle) == DOS_OK
          && fs_lock (handle, 0, 4) == DOS_OK)
        raise (SIGSTOP);
      _exit (1);
    }
  cr_assert (waitpid (holder, &status, WUNTRACED) == holder && WIFSTOPPED (status));

  const DosError opening = try_open (rig, FS_DENY_NONE * 3 + FS_ACCESS_WRITE);
  const DosError locking = rig_open (rig, "F", FS_ACCESS_READ, FS_DENY_NONE, &handle)
                               ? DOS_OK
                               : fs_lock (handle, 0, 4);

  kill (holder, SIGKILL);
  waitpid (holder, &status, 0);
  cr_assert (opening == DOS_ERROR_SHARING_VIOLATION && locking == DOS_ERROR_LOCK_VIOLATION);
  cr_assert_eq (fs_lock (handle, 0, 4), DOS_OK);
  cr_assert_eq (try_open (rig, FS_DENY_NONE * 3 + FS_ACCESS_WRITE), DOS_OK);
  cr_assert_eq (fs_close (handle), DOS_OK);
}
