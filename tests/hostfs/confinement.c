/* Nothing takes a guest outside its drive, with openat2 or without. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <stdio.h>

#include "hostfs/instance.h"
#include "tests/hostfs/rig.h"

#define OUTSIDE_IS_UNTOUCHED                                                                       \
  "test \"$(ls outside)\" = secret; grep -qx outside outside/secret; test -z \"$(getfattr -d "     \
  "outside/secret)\""

enum
{
  WAYS = 4
}; /* directory or overlay, each with and without openat2 */

static Rig *
rig_beside_a_secret (int way, const char *script)
{
  Rig *rig = rig_new (437, false);

  cr_assert (rig_shell (rig, "mkdir outside; printf outside > outside/secret; cd c; %s", script));
  rig->fs->without_openat2 = way & 1;
  rig_mount (rig, way & 2 ? KIND_OVERLAY : KIND_DIRECTORY);
  return rig;
}

Test (confinement, links_work_only_inside)
{
  for (int way = 0; way < WAYS; way++)
    {
      g_autoptr (Rig) rig = rig_beside_a_secret (
          way,
          "mkdir d; printf inside > d/f; ln -s d/f near; ln -s $PWD/d far; ln -s ../c/d/f round;"
          "ln -s ../outside out; ln -s ../outside/secret secret; ln -s ../outside/new dangling; ln "
          "-s loop loop");

      cr_assert_str_eq (rig_list (rig, ""), "D FAR NEAR ROUND");
      cr_assert_str_eq (rig_get (rig, "NEAR"), "inside");
      cr_assert_str_eq (rig_get (rig, "FAR\\F"), "inside");
      cr_assert_str_eq (rig_get (rig, "ROUND"), "inside");
      cr_assert_str_eq (rig_get (rig, "SECRET"), "error 2");
      cr_assert_str_eq (rig_get (rig, "OUT\\SECRET"), "error 3");
      cr_assert (rig_get (rig, "..\\OUTSIDE\\SECRET")[0] == 'e'
                 && rig_get (rig, "../outside/secret")[0] == 'e');
      cr_assert (rig_put (rig, "SECRET", "") && rig_put (rig, "DANGLING", "")
                 && rig_put (rig, "OUT\\NEW", "") && rig_put (rig, "../outside/new", ""));
      cr_assert (fs_rename (rig->drive, "D\\F", "OUT\\F") && fs_remove (rig->drive, "OUT\\SECRET")
                 && fs_set_attributes (rig->drive, "SECRET", FS_HIDDEN));
      cr_assert (rig_shell (rig, OUTSIDE_IS_UNTOUCHED));
    }
}

Test (confinement, follow_links_opts_out)
{
  g_autoptr (Rig) rig = rig_beside_a_secret (0, "ln -s ../outside out");

  cr_assert_null (rig_try_mount (rig, "c", "follow-links"));
  cr_assert_str_eq (rig_get (rig, "OUT\\SECRET"), "outside");
}

typedef struct
{
  char *directory, *link;
  gint stop;
} Swapper;

static gpointer
swap_for_ever (gpointer data)
{
  Swapper *swapper = data;

  while (!g_atomic_int_get (&swapper->stop))
    renameat2 (AT_FDCWD, swapper->directory, AT_FDCWD, swapper->link, RENAME_EXCHANGE);
  return NULL;
}

Test (confinement, holds_while_a_link_is_swapped_in)
{
  for (int way = 0; way < WAYS; way++)
    {
      g_autoptr (Rig) rig
          = rig_beside_a_secret (way, "mkdir d; printf inside > d/secret; ln -s ../outside e");
      g_autofree char *directory = rig_path (rig, "c/d");
      g_autofree char *link = rig_path (rig, "c/e");
      Swapper swapper = { directory, link, FALSE };
      GThread *thread = g_thread_new ("swapper", swap_for_ever, &swapper);

      for (int round = 0; round < 2000; round++)
        {
          cr_assert_str_neq (rig_get (rig, "D\\SECRET"), "outside");
          if (round < 1000) /* an overlay stops looking at the base once it has a copy */
            continue;
          rig_put (rig, "D\\SECRET", "inside");
          rig_put (rig, "D\\NEW", "");
          fs_set_attributes (rig->drive, "D\\SECRET", round % 2 ? FS_HIDDEN : 0);
          fs_rename (rig->drive, "D\\NEW", "D\\OLD");
          fs_remove (rig->drive, "D\\OLD");
        }
      g_atomic_int_set (&swapper.stop, TRUE);
      g_thread_join (thread);
      cr_assert (rig_shell (rig, OUTSIDE_IS_UNTOUCHED));
    }
}

Test (confinement, special_files_are_not_there, .timeout = 60)
{
  for (int way = 0; way < WAYS; way++)
    {
      g_autoptr (Rig) rig = rig_beside_a_secret (way, "mkfifo fifo; ln -s fifo link; touch plain");

      cr_assert_str_eq (rig_list (rig, ""), "PLAIN");
      cr_assert_str_eq (rig_get (rig, "FIFO"), "error 2");
      cr_assert_str_eq (rig_get (rig, "LINK"), "error 2");
      cr_assert (rig_put (rig, "FIFO", "") && fs_remove (rig->drive, "FIFO")
                 && fs_rename (rig->drive, "PLAIN", "FIFO"));
      cr_assert (rig_shell (rig, "test -p c/fifo; rm c/plain; mkfifo c/plain"));
      cr_assert_str_eq (rig_get (rig, "PLAIN"), "error 2");
    }
}

Test (confinement, four_gibibytes_are_refused)
{
  g_autoptr (Rig) rig
      = rig_beside_a_secret (0, "truncate -s 4G huge; truncate -s 4294967290 large");
  FsHandle *handle = NULL;
  FsEntry entry;
  uint32_t done = 0;

  cr_assert (fs_stat (rig->drive, "HUGE", &entry) == DOS_OK && entry.size == UINT32_MAX);
  cr_assert_str_eq (rig_get (rig, "HUGE"), "error 5");
  cr_assert_eq (rig_put (rig, "HUGE", ""), DOS_ERROR_ACCESS_DENIED);
  cr_assert_eq (rig_open (rig, "LARGE", FS_ACCESS_BOTH, FS_COMPATIBLE, &handle), DOS_OK);
  cr_assert (fs_write (handle, 4294967290U, "0123456789", 10, &done) == DOS_OK && done == 5);
  cr_assert_eq (fs_close (handle), DOS_OK);
  cr_assert (rig_shell (rig, "test $(stat -c %%s c/large) = 4294967295"));
}
