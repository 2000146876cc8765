/* Plays each scenario on a real file system that another file fills, before the first, the second
 * and so on of the program's calls; and under ever higher limits on a file's size. No write that
 * DOS has accepted may be lost, and no space may stay reserved.
 *
 * The file system is a tmpfs in a namespace of its own, or the small one that holds
 * FAULTS_DIRECTORY. */
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "hostfs/os/config.h"
#include "tests/faults/aftermath.h"
#include "tests/faults/campaign.h"
#include "tests/faults/image.h"
#include "tests/support/scratch.h"

enum
{
  STAT_BLOCK_SIZE = 512,
  SLACK = 8192, /* the rest of a file's last block, and a block of the file system's own */
  LIMIT_MAX = 2200 * 1024
};

static int filler = -1; /* -1 if there is no file system to fill */
static unsigned calls, fill_at;
static const char *drive_directory;
static off_t spare_allowed; /* for has_spare_space */
static bool has_reserved_too_much;

static int
has_spare_space (const char *path G_GNUC_UNUSED, const struct stat *status, int type)
{
  return type == FTW_F && status->st_blocks * STAT_BLOCK_SIZE > status->st_size + spare_allowed;
}

static bool
has_more_spare_space (const char *directory, off_t allowed)
{
  spare_allowed = allowed + SLACK;
  return ftw (directory, has_spare_space, 1) != 0;
}

static void
count_call (void)
{
  struct statvfs status;
  off_t size = 0;

  if (++calls != fill_at || fstatvfs (filler, &status) != 0)
    return;
  has_reserved_too_much
      = has_more_spare_space (drive_directory, (off_t) (status.f_blocks * status.f_frsize / 16));
  for (off_t step = (off_t) (status.f_bfree * status.f_frsize); step >= STAT_BLOCK_SIZE;)
    if (posix_fallocate (filler, size, step) == 0)
      size += step;
    else
      step /= 2;
}

/* To lseek, space that was never written is a hole. */
static bool
has_unwritten_space (const char *image)
{
  const int fd = open (image, O_RDONLY);
  struct stat status = { 0 };
  off_t written = 0;

  fstat (fd, &status);
  for (off_t data, hole = 0; (data = lseek (fd, hole, SEEK_DATA)) >= 0; written += hole - data)
    hole = lseek (fd, data, SEEK_HOLE);
  close (fd);
  return status.st_blocks * STAT_BLOCK_SIZE > written + SLACK;
}

static char *
judge (const Trial *trial, const Outcome *outcome)
{
  g_autofree char *base = drive_base (trial->directory);
  /* The host of a drive by sectors has said that it has them all. */
  const bool may_lose = strcmp (trial->kind->name, "supplied-sectors") == 0;

  if (outcome->loss && !may_lose)
    return g_strdup (outcome->loss);
  if (has_reserved_too_much)
    return g_strdup ("much of the free space was reserved");
  if (has_more_spare_space (trial->directory, 0)
      || (OS_HAS_FALLOCATE && trial->kind->fat_bits && has_unwritten_space (base)))
    return g_strdup ("space stays reserved");
  return aftermath_check (trial->kind, trial->directory, outcome, true);
}

/* Makes an image end with its last sector that is in use. */
static void
shorten (const char *directory)
{
  g_autofree char *base = drive_base (directory);
  const int fd = open (base, O_RDWR);
  off_t end = 0;

  for (off_t data; (data = lseek (fd, end, SEEK_DATA)) >= 0;)
    end = lseek (fd, data, SEEK_HOLE);
  if (ftruncate (fd, end) != 0 || close (fd) != 0)
    g_error ("cannot shorten %s", base);
}

static void
run (const Trial *trial, const char *name, rlim_t limit, bool is_short)
{
  struct rlimit usual;

  drive_restore (trial->kind, trial->directory);
  if (is_short)
    shorten (trial->directory);

  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ MIN (limit, usual.rlim_cur), usual.rlim_max });

  Player *player = player_new (trial->kind, trial->directory);
  player->before_call = count_call;
  calls = 0;
  drive_directory = trial->directory;
  has_reserved_too_much = false;
  g_auto (Outcome) outcome = outcome_of (player, trial->scenario.steps);
  player_stop (player);
  setrlimit (RLIMIT_FSIZE, &usual);
  if (filler >= 0 && ftruncate (filler, 0) != 0)
    g_error ("cannot empty the filler");
  player_free (player);
  campaign_report (trial, name, judge (trial, &outcome));
}

static void
try (const Trial *trial)
{
  const bool can_be_short = strcmp (trial->kind->name, "fat16") == 0;

  fill_at = 0;
  run (trial, "none", RLIM_INFINITY, false);

  const unsigned count = calls;
  for (rlim_t limit = IMAGE_SECTOR_SIZE; limit < LIMIT_MAX; limit *= 3)
    {
      g_autofree char *name = g_strdup_printf ("limit@%lu", (unsigned long) limit);

      if (campaign_wants (name))
        run (trial, name, limit, false);
    }
  for (fill_at = 1; filler >= 0 && fill_at <= count; fill_at++)
    {
      g_autofree char *name = g_strdup_printf ("full@%u", fill_at);

      if (campaign_wants (name))
        run (trial, name, RLIM_INFINITY, can_be_short);
    }
}

static bool
write_setting (const char *path, const char *text)
{
  const int fd = open (path, O_WRONLY);
  const bool is_written = write (fd, text, strlen (text)) >= 0;

  return close (fd) == 0 && is_written;
}

static bool
mount_tmpfs (const char *directory)
{
  g_autofree char *user = g_strdup_printf ("0 %u 1", getuid ());
  g_autofree char *group = g_strdup_printf ("0 %u 1", getgid ());

  if (unshare (CLONE_NEWNS) != 0
      && (unshare (CLONE_NEWNS | CLONE_NEWUSER) != 0
          || !write_setting ("/proc/self/setgroups", "deny")
          || !write_setting ("/proc/self/uid_map", user)
          || !write_setting ("/proc/self/gid_map", group)))
    return false;
  return mount (NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) == 0
         && mount ("tmpfs", directory, "tmpfs", 0, "size=2560k") == 0;
}

int
main (int count G_GNUC_UNUSED, char **arguments)
{
  if (access ("/dev/shm", W_OK) == 0)
    g_setenv ("TMPDIR", "/dev/shm", FALSE);

  g_autofree char *scratch = scratch_new ();
  const char *given = g_getenv ("FAULTS_DIRECTORY");
  g_autofree char *directory = g_build_filename (given ? given : scratch, "dosplug-drive", NULL);
  g_autofree char *filler_path = g_strconcat (directory, "-filler", NULL);

  (void) signal (SIGXFSZ, SIG_IGN);
  if (given || mount_tmpfs (scratch))
    filler = open (filler_path, O_RDWR | O_CREAT | O_EXCL, 0600);
  if (filler < 0)
    printf ("There is no file system to fill (%s), so only limits are tried.\n",
            g_strerror (errno));
  else
    unlink (filler_path);

  const int status = campaign_run (arguments[0], drive_kinds, directory, try);
  scratch_remove (directory);
  if (!given && filler >= 0)
    umount2 (scratch, MNT_DETACH);
  scratch_remove (scratch);
  return status;
}
