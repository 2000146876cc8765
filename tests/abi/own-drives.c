/* dosplug-drive.h: a host's own drives, and changing disks. */
#include "tests/support/own-drives.h"
#include "tests/support/guest.h"

#define DRIVES ((const DosplugDriveApi *) API->extension (DOSPLUG_DRIVE))

enum
{
  RETRY = 1,
  FAIL = 3,
  NOT_READY = 0x02,
  READ_FAULT = 0x0B,
  GENERAL_FAILURE = 0x0C,
  INVALID_DISK_CHANGE = 0x0F
};

/* A floppy that has been taken out of A: again, with a label and a file F. */
static const char *
floppy (const char *label)
{
  const char *path = keep (g_build_filename (pc->scratch, label, NULL));
  const char *command = keep (g_strdup_printf (
      "sh -c 'PATH=$PATH:/usr/sbin:/sbin; mkfs.fat -n %s -C %s 360 > /dev/null'", label, path));

  cr_assert (g_spawn_command_line_sync (command, NULL, NULL, NULL, NULL));
  EQ (DRIVES->insert_path (pc->dos, 'A', path, NULL), DOSPLUG_OK);

  const int handle = create_file ("A:\\F");

  write_text (handle, label);
  OK (0x3E00, .bx = handle);
  EQ (DRIVES->eject (pc->dos, 'A'), DOSPLUG_OK);
  return path;
}

static void
insert (const char *path)
{
  EQ (DRIVES->insert_path (pc->dos, 'A', path, NULL), DOSPLUG_OK);
}

static int
answer (uint8_t choice)
{
  R.ax = choice;
  return iret ();
}

static void
expect_fault (uint16_t code)
{
  cr_assert (in_handler (0x24));
  EQ (R.di, code);
}

TEST (own_drives, an_open_file_asks_for_its_disk)
{
  start ();

  const char *first = floppy ("FIRST"), *second = floppy ("SECOND");

  insert (first);

  const int handle = open_file ("A:F", 2);

  hook (0x24);
  insert (second);
  DOS (0x3F00, .bx = handle, .cx = 20, .dx = BUFFER);
  expect_fault (INVALID_DISK_CHANGE);

  const DosplugRegisters in_handler = R;

  EQ (extended_error (), 0x22);
  SAME ((const char *) machine_at (pc, R.es, R.di), "FIRST      ");
  R = in_handler;
  DRIVES->eject (pc->dos, 'A');
  answer (RETRY);
  expect_fault (NOT_READY);
  insert (first);
  EQ (answer (RETRY), 5);
  BYTES (data (BUFFER), "FIRST");
}

TEST (own_drives, the_current_directory_stays_if_the_next_disk_has_it)
{
  start ();

  const char *first = floppy ("FIRST"), *second = floppy ("SECOND");

  insert (first);
  OK (0x3900, .dx = text ("A:\\D"));
  OK (0x3B00, .dx = text ("A:\\D"));
  DRIVES->eject (pc->dos, 'A');
  EQ (DOS_ERROR (0x3D00, .dx = text ("A:F")), 3);
  insert (first);
  OK (0x4700, .dx = 1, .si = BUFFER);
  SAME (data (BUFFER), "D");
  insert (second);
  SAME (read_text (open_file ("A:F", 0), 20), "SECOND");
}

TEST (own_drives, a_handle_outlives_its_drive_and_reaches_no_other_file)
{
  start ();

  const char *first = floppy ("FIRST");

  insert (first);

  const int handle = open_file ("A:F", 2);

  write_text (handle, "first, and more");
  EQ (DRIVES->unmount (pc->dos, 'A'), DOSPLUG_OK);
  EQ (DRIVES->unmount (pc->dos, 'A'), DOSPLUG_ERROR_NOT_FOUND);
  EQ (DOS (0x3600, .dx = 1) & 0xFFFF, 0xFFFF);
  cr_expect_neq (create_file ("OTHER"), handle);
  EQ (write_text (handle, "!"), -5);
  EQ (API->mount (pc->dos, 'A', first, NULL), DOSPLUG_OK);
  EQ (write_text (handle, "!"), 1);
  SAME (read_text (open_file ("A:F", 0), 20), "first, and more!");
}

static unsigned releases;
static DosplugDriveError failure;

static void
count_release (void *context G_GNUC_UNUSED)
{
  releases++;
}

static DosplugDriveError
list_odd_names (void *context G_GNUC_UNUSED, const char *path G_GNUC_UNUSED, DosplugAddName add,
                void *list)
{
  static const char *const names[] = { "", "..", "a/b", "Long name", "Long name" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    add (list, names[i], "short.one");
  return DOSPLUG_DRIVE_OK;
}

static DosplugDriveError
describe_any (void *context G_GNUC_UNUSED, const char *path G_GNUC_UNUSED, DosplugFileInfo *info)
{
  info->size = 3;
  return DOSPLUG_DRIVE_OK;
}

static DosplugDriveError
open_any (void *context G_GNUC_UNUSED, const char *path, uint32_t for_writing,
          void **file G_GNUC_UNUSED)
{
  return strcmp (path, "Long name") == 0 && !for_writing ? DOSPLUG_DRIVE_OK
                                                         : DOSPLUG_DRIVE_NOT_FOUND;
}

static DosplugDriveError
read_too_much (void *context G_GNUC_UNUSED, void *file G_GNUC_UNUSED,
               uint32_t position G_GNUC_UNUSED, void *data, uint32_t count, uint32_t *done)
{
  memset (data, 'x', count);
  *done = UINT32_MAX;
  return failure;
}

static DosplugDriveError
close_any (void *context G_GNUC_UNUSED, void *file G_GNUC_UNUSED)
{
  return DOSPLUG_DRIVE_OK;
}

static const DosplugFiles smallest = { .size = sizeof smallest,
                                       .list = list_odd_names,
                                       .describe = describe_any,
                                       .open = open_any,
                                       .read = read_too_much,
                                       .close = close_any,
                                       .release = count_release };

TEST (own_drives, five_callbacks_make_a_read_only_drive)
{
  start ();
  EQ (DRIVES->insert_files (pc->dos, 'D', &smallest, NULL), DOSPLUG_OK);
  OK (0x4E00, .cx = 0x16, .dx = text ("D:*.*"));
  SAME (data (DTA + 30), "SHORT.ONE");
  EQ (DOS_ERROR (0x4F00), 0x12);
  SAME (read_text (open_file ("D:SHORT.ONE", 0), 20), "xxx");
  EQ (create_file ("D:NEW"), -5);
  EQ (DOS_ERROR (0x4100, .dx = text ("D:SHORT.ONE")), 5);
  EQ (releases, 0);
  DRIVES->eject (pc->dos, 'D');
  EQ (releases, 1);
}

TEST (own_drives, a_callback_s_error_goes_to_int_24h)
{
  start ();
  DRIVES->insert_files (pc->dos, 'D', &smallest, NULL);
  hook (0x24);
  failure = DOSPLUG_DRIVE_READ_FAULT;
  DOS (0x3F00, .bx = open_file ("D:SHORT.ONE", 0), .cx = 3, .dx = BUFFER);
  expect_fault (READ_FAULT);
  failure = (DosplugDriveError) 0x100;
  answer (RETRY);
  expect_fault (GENERAL_FAILURE);
  EQ (answer (FAIL), -5);
}

TEST (own_drives, a_refusal_changes_nothing)
{
  DosplugFiles half = smallest;
  DosplugDisk disk = { .size = sizeof disk, .sector_size = 500, .release = count_release };

  start ();
  half.remove = own_files (".").remove;
  EQ (DRIVES->insert_files (pc->dos, 'C', &half, NULL), DOSPLUG_ERROR_INVALID);
  EQ (DRIVES->insert_files (pc->dos, 'C', NULL, NULL), DOSPLUG_ERROR_INVALID);
  EQ (DRIVES->insert_files (pc->dos, '?', &smallest, NULL), DOSPLUG_ERROR_INVALID);
  EQ (DRIVES->insert_files (pc->dos, 'C', &smallest, "nonsense"), DOSPLUG_ERROR_INVALID);
  HAS (API->message (pc->dos), "nonsense");
  EQ (DRIVES->insert_disk (pc->dos, 'C', &disk, NULL), DOSPLUG_ERROR_INVALID);
  EQ (DRIVES->insert_path (pc->dos, 'C', host_path ("missing"), NULL), DOSPLUG_ERROR_NOT_FOUND);
  EQ (releases, 0);
  cr_expect_gt (create_file ("F"), 0);
}

TEST (own_drives, a_disk_by_sectors_can_be_changed_behind_dos)
{
  char sector[512];

  start ();

  const DosplugDisk disk = own_disk (floppy ("FIRST"), sizeof sector);

  EQ (DRIVES->insert_disk (pc->dos, 'B', &disk, NULL), DOSPLUG_OK);
  SAME (read_text (open_file ("B:F", 0), 20), "FIRST");
  API->flush (pc->dos);
  disk.read (disk.context, 5, 1, sector); /* the root directory, after the label */
  sector[32] = 'G';
  disk.write (disk.context, 5, 1, sector);
  EQ (DRIVES->changed (pc->dos, 'B'), DOSPLUG_OK);
  SAME (read_text (open_file ("B:G", 0), 20), "FIRST");
}

TEST (own_drives, a_blank_disk_is_taken_and_fails_in_use)
{
  start ();
  put_file ("blank", keep (g_strnfill (4096, ' ')));

  const DosplugDisk disk = own_disk (host_path ("blank"), 512);

  EQ (DRIVES->insert_disk (pc->dos, 'B', &disk, NULL), DOSPLUG_OK);
  hook (0x24);
  open_file ("B:F", 0);
  expect_fault (0x07); /* unknown media */
}
