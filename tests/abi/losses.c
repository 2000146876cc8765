/* Ways to lose data that tests/faults does not reach, and how a loss is reported. */
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dosplug-drive.h"
#include "dosplug-state.h"
#include "tests/support/guest.h"

#define LOST "data that the program wrote to C:\\D\\F.TXT has been lost: the disk is full"

/* Returns the limit that was in force. */
static rlim_t
limit_size (rlim_t most)
{
  struct rlimit limit;

  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &limit);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ most, limit.rlim_max });
  return limit.rlim_cur;
}

/* Handle 5 has bytes that are deferred, and whose space then goes. */
static rlim_t
break_promise (void)
{
  start ();
  put_file ("D/F.TXT", "early");
  EQ (open_file ("D\\F.TXT", 2), 5);
  EQ (write_text (5, "e"), 1); /* after which the block is known to have space */
  EQ (write_text (5, "arly and late"), 13);
  return limit_size (5);
}

static void
run (const char *command)
{
  int status = -1;
  const char *script = keep (g_strconcat ("PATH=$PATH:/usr/sbin; ", command, NULL));

  g_spawn_sync (pc->root, (char *[]){ "/bin/sh", "-ec", (char *) script, NULL }, NULL,
                G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                &status, NULL);
  EQ (status, 0);
}

static DosplugStatus
insert (const char *name, const char *options)
{
  const DosplugDriveApi *drives = API->extension (DOSPLUG_DRIVE);

  return drives->insert_path (pc->dos, 'D', host_path (name), options);
}

TEST (losses, a_failed_close_is_not_enough)
{
  const rlim_t usual = break_promise ();
  const int closing = DOS (0x3E00, .bx = 5);

  limit_size (usual);
  EQ (closing < 0, true);
  EQ (API->flush (pc->dos), DOSPLUG_ERROR_IO);
  SAME (API->message (pc->dos), LOST);
}

TEST (losses, a_state_neither_hides_nor_forgets_one)
{
  static uint8_t earlier[1 << 16], later[1 << 16];
  uint32_t size = 0, unused = 0;

  limit_size (break_promise ());

  const DosplugStateApi *states = API->extension (DOSPLUG_STATE);
  EQ (states->save (pc->dos, earlier, sizeof earlier, &size), DOSPLUG_OK);
  write_text (5, " and later");

  const rlim_t usual = limit_size (5);
  const DosplugStatus saving = states->save (pc->dos, later, sizeof later, &unused);

  limit_size (usual);
  EQ (saving, DOSPLUG_ERROR_IO);
  SAME (API->message (pc->dos), LOST);
  EQ (states->load (pc->dos, earlier, size, 0, NULL), DOSPLUG_OK);
  EQ (API->flush (pc->dos), DOSPLUG_ERROR_IO);
}

TEST (losses, the_console_calls_cannot_come_back_short)
{
  start ();
  put_file ("D/F.TXT", "");
  OK (0x4600, .bx = (uint16_t) open_file ("D\\F.TXT", 1), .cx = 1);

  const rlim_t usual = limit_size (3);
  DOS (0x0900, .dx = text ("hello$"));
  limit_size (usual);
  SAME (host_file ("D/F.TXT"), "hel");
  EQ (API->flush (pc->dos), DOSPLUG_ERROR_IO);
  SAME (API->message (pc->dos), LOST);
}

TEST (losses, an_overlay_copies_nothing_that_it_is_to_empty)
{
  start ();
  put_file ("base/F", "more than the limit");
  EQ (insert ("base", keep (g_strconcat ("overlay=", host_path ("top"), NULL))), DOSPLUG_OK);

  const rlim_t usual = limit_size (5);
  const int handle = create_file ("D:F");
  limit_size (usual);
  EQ (handle, 5);
  SAME (host_file ("top/F"), "");
  SAME (host_file ("base/F"), "more than the limit");
}

static void
put_partition (uint8_t type)
{
  const uint8_t row[] = { 0x80, 0, 0, 0, type, 0, 0, 0, 0, 8, 0, 0, 0, 8, 0, 0 };
  const int fd = open (host_path ("hd.img"), O_WRONLY);

  EQ (pwrite (fd, row, sizeof row, 446), sizeof row);
  close (fd);
}

TEST (losses, a_partition_table_goes_before_stale_parameters)
{
  start ();
  run ("mkfs.fat -C hd.img 2048; mkfs.fat --offset 2048 hd.img 1024; printf live >F;"
       "mcopy -i hd.img@@1M F ::");
  put_partition (0x83);
  EQ (insert ("hd.img", NULL) != DOSPLUG_OK, true);
  HAS (API->message (pc->dos), "none of its partitions has a FAT type");
  put_partition (0x01);
  EQ (insert ("hd.img", NULL), DOSPLUG_OK);
  SAME (read_text (open_file ("D:F", 0), 9), "live");
}

TEST (losses, a_write_by_sector_keeps_its_sector_size)
{
  enum
  {
    SOURCE = 0x4000,
    SIZE = 256 * 512
  };
  const uint16_t packet[] = { 0, 0, SIZE / 512, 0, SOURCE };
  g_autofree char *wanted = NULL;
  g_autofree char *found = NULL;
  size_t size = 0;

  start ();
  run ("mkfs.fat -C old.img 2048; mkfs.fat -C -S 4096 new.img 2048");
  g_file_get_contents (host_path ("new.img"), &wanted, &size, NULL);
  memset (wanted + SIZE - 512, 'x', 512);
  memcpy (machine_at (pc, SOURCE, 0), wanted, SIZE);
  memcpy (data (BUFFER), packet, sizeof packet);
  EQ (insert ("old.img", NULL), DOSPLUG_OK);
  EQ (INT (0x26, 3, .bx = BUFFER, .cx = 0xFFFF), 0);
  g_file_get_contents (host_path ("old.img"), &found, NULL, NULL);
  EQ (memcmp (found, wanted, size), 0);
}

TEST (losses, a_lease_that_is_not_given_up_is_a_refusal)
{
  start ();
  put_file ("F", "leased");
  (void) signal (SIGIO, SIG_IGN);

  const int holder = open (host_path ("F"), O_RDONLY);
  EQ (fcntl (holder, F_SETLEASE, F_WRLCK), 0);
  EQ (open_file ("F", 0x42) < 0, true);
  EQ (extended_error (), 0x20);
  EQ (insert ("F", NULL) != DOSPLUG_OK, true);
  HAS (API->message (pc->dos), "a file server has a lease on it");
  close (holder);
}
