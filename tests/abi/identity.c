/* Which file a handle, an FCB or a short name stands for, as a guest sees it. */
#include <stdio.h>

#include "dosplug-state.h"
#include "tests/support/guest.h"
#include "tests/support/own-drives.h"

#define DRIVES ((const DosplugDriveApi *) API->extension (DOSPLUG_DRIVE))
#define STATE ((const DosplugStateApi *) API->extension (DOSPLUG_STATE))

enum
{
  OTHER_FCB = FCB + 0x40,
  THIRD_FCB = FCB + 0x80,
  RECORD_SIZE_AT = 14,
  NEW_NAME_AT = 17,
  FCBS_CACHED = 32
};

static uint8_t state[0x10000];
static uint32_t state_size;

static void
save (void)
{
  EQ (STATE->save (pc->dos, state, sizeof state, &state_size), DOSPLUG_OK);
}

/* Returns how much was lost. */
static uint32_t
load_state (void)
{
  uint32_t lost = UINT32_MAX;

  EQ (STATE->load (pc->dos, state, state_size, 0, &lost), DOSPLUG_OK);
  return lost;
}

static void
open_fcb (uint16_t fcb, const char *name)
{
  EQ (DOS_AL (0x0F00, .dx = fcb_named (fcb, name)), 0);
}

static void
write_and_close (uint16_t fcb, char byte)
{
  set_word (DATA, fcb + RECORD_SIZE_AT, 1);
  *data (DTA) = byte;
  EQ (DOS_AL (0x1500, .dx = fcb), 0);
  EQ (DOS_AL (0x1000, .dx = fcb), 0);
}

static void
fill_fcb_cache (void)
{
  put_file ("FILLER", "");
  for (int i = 0; i < FCBS_CACHED; i++)
    open_fcb (THIRD_FCB, "FILLER");
}

static void
open_and_close_fcbs (int count)
{
  fcb_named (THIRD_FCB, "NUL");
  while (count--)
    {
      DOS (0x0F00, .dx = THIRD_FCB);
      DOS (0x1000, .dx = THIRD_FCB);
    }
}

TEST (identity, an_fcb_does_not_take_the_number_of_one_that_is_open)
{
  start ();
  put_file ("A", "a");
  put_file ("B", "b");
  open_fcb (FCB, "A");
  open_and_close_fcbs (UINT16_MAX);
  open_fcb (OTHER_FCB, "B");
  write_and_close (OTHER_FCB, '2');
  write_and_close (FCB, '1');
  SAME (host_file ("A"), "1");
  SAME (host_file ("B"), "2");
}

TEST (identity, an_fcb_whose_number_has_come_round_keeps_its_file)
{
  start ();
  put_file ("A", "a");
  put_file ("B", "b");
  open_fcb (FCB, "A");
  fill_fcb_cache ();
  open_and_close_fcbs (UINT16_MAX - FCBS_CACHED);
  open_fcb (OTHER_FCB, "B");
  EQ (word_at (DATA, FCB + 26), word_at (DATA, OTHER_FCB + 26));
  write_and_close (FCB, '1');
  SAME (host_file ("A"), "1");
  SAME (host_file ("B"), "b");
}

TEST (identity, an_fcb_that_has_left_the_cache_follows_a_rename)
{
  start ();
  put_file ("A", "old");
  open_fcb (FCB, "A");
  fill_fcb_cache ();
  OK (0x5600, .dx = text ("A"), .di = text ("B"));
  put_file ("A", "new");
  write_and_close (FCB, 'O');
  SAME (host_file ("A"), "new");
  SAME (host_file ("B"), "Old");
}

static uint32_t
index_of (const char *name)
{
  OK (0x71A6, .bx = open_file (name, 0), .dx = BUFFER);
  return long_at (DATA, BUFFER + 0x30);
}

TEST (identity, the_file_index_goes_by_the_file)
{
  boot ("msdos-7.10");
  put_file ("LOG_AQ.TXT", "");
  put_file ("LOG_B0.TXT", "");

  const uint32_t index = index_of ("LOG_AQ.TXT");

  cr_expect_neq (index_of ("LOG_B0.TXT"), index);
  OK (0x5600, .dx = text ("LOG_AQ.TXT"), .di = text ("MOVED"));
  EQ (index_of ("MOVED"), index);
}

TEST (identity, a_wildcard_rename_changes_the_long_name)
{
  start ();
  put_file ("First letter.txt", "1");
  put_file ("First lesson.txt", "2");
  fcb_named (FCB, "*.TXT");
  memcpy (data (FCB + NEW_NAME_AT), "????????BAK", 11);
  EQ (DOS_AL (0x1700, .dx = FCB), 0);
  SAME (host_file ("First letter.bak"), "1");
  SAME (host_file ("First lesson.bak"), "2");
}

TEST (identity, a_name_with_a_blank_is_opened_and_deleted)
{
  start ();
  put_file ("jan 1985.dat", "x");
  fcb_named (FCB, "X.DAT");
  memcpy (data (FCB + 1), "JAN 1985", 8);
  EQ (DOS_AL (0x0F00, .dx = FCB), 0);
  write_and_close (FCB, 'y');
  SAME (host_file ("jan 1985.dat"), "y");
  OK (0x4100, .dx = text ("JAN 1985.DAT"));
  SAME (host_file ("jan 1985.dat"), "(none)");
}

static DosplugFiles sound_files;

static DosplugDriveError
list_in_order (void *context G_GNUC_UNUSED, const char *path G_GNUC_UNUSED, DosplugAddName add,
               void *list)
{
  for (char name[] = "A.X"; name[0] <= 'C'; name[0]++)
    add (list, name, NULL);
  return DOSPLUG_DRIVE_OK;
}

static DosplugDriveError
describe_but_b (void *context, const char *path, DosplugFileInfo *info)
{
  return strcmp (path, "B.X") == 0 ? DOSPLUG_DRIVE_READ_FAULT
                                   : sound_files.describe (context, path, info);
}

TEST (identity, a_search_that_fails_fails_a_wildcard_delete_or_rename)
{
  boot ("msdos-7.10");
  put_file ("A.X", "a");
  put_file ("B.X", "b");
  put_file ("C.X", "c");

  DosplugFiles files = sound_files = own_files (pc->root);

  files.list = list_in_order;
  files.describe = describe_but_b;
  EQ (DRIVES->insert_files (pc->dos, 'D', &files, NULL), DOSPLUG_OK);
  EQ (DOS_AL (0x1300, .dx = fcb_named (FCB, "D:*.X")), 0xFF);
  cr_expect_neq (DOS_ERROR (0x7141, .dx = text ("D:*.X"), .si = 1), 0);
  fcb_named (FCB, "D:*.X");
  memcpy (data (FCB + NEW_NAME_AT), "????????Y  ", 11);
  EQ (DOS_AL (0x1700, .dx = FCB), 0xFF);
  SAME (host_file ("A.X"), "a");
  SAME (host_file ("C.X"), "c");
}

TEST (identity, the_current_directory_goes_by_its_long_name_on_the_next_disk)
{
  start ();
  put_file ("1/directory z/F", "one");
  put_file ("2/directory a/F", "wrong");
  put_file ("2/directory z/F", "two");
  put_file ("3/directory a/F", "wrong");
  put_file ("3/directory b/F", "wrong");
  put_file ("3/F", "root");
  EQ (DRIVES->insert_path (pc->dos, 'A', host_path ("1"), NULL), DOSPLUG_OK);
  OK (0x3B00, .dx = text ("A:\\DIRECT~1"));
  EQ (DRIVES->eject (pc->dos, 'A'), DOSPLUG_OK);
  save ();
  EQ (load_state (), 0);
  EQ (DRIVES->insert_path (pc->dos, 'A', host_path ("2"), NULL), DOSPLUG_OK);
  SAME (read_text (open_file ("A:F", 0), 9), "two");
  EQ (DRIVES->insert_path (pc->dos, 'A', host_path ("3"), NULL), DOSPLUG_OK);
  SAME (read_text (open_file ("A:F", 0), 9), "root");
}

TEST (identity, a_state_keeps_the_aliases_of_a_host_s_own_drive)
{
  start ();
  put_file ("savegame-old.dat", "old");

  DosplugFiles files = own_files (pc->root);

  EQ (DRIVES->insert_files (pc->dos, 'D', &files, NULL), DOSPLUG_OK);
  OK (0x4E00, .dx = text ("D:savegame-old.dat"));

  const char *alias = keep (g_strconcat ("D:", data (DTA + 30), NULL));

  save ();
  API->destroy (g_steal_pointer (&pc->dos));
  create ();
  for (char name[] = "savegame-a.dat"; name[9] <= 'z'; name[9]++)
    put_file (name, "new");
  files = own_files (pc->root);
  EQ (API->mount (pc->dos, 'C', pc->root, NULL), DOSPLUG_OK);
  EQ (DRIVES->insert_files (pc->dos, 'D', &files, NULL), DOSPLUG_OK);
  EQ (load_state (), 0);
  SAME (read_text (open_file (alias, 0), 9), "old");
}

TEST (identity, a_state_finds_an_open_file_by_its_long_name)
{
  start ();
  put_file ("long name z", "same");
  open_file ("LONGNA~1", 2);
  save ();
  put_file ("long name a", "same");
  EQ (rename (host_path ("long name z"), host_path ("LONGNA~1")), 0);
  EQ (load_state (), 1);
  HAS (API->message (pc->dos), "is gone");
}

static void
expect_own_write_to_be_noticed (const char *name)
{
  const int handle = create_file (name);

  for (int i = 0; i < 12; i++)
    DOS (0x4000, .bx = handle, .cx = 0x4000, .dx = BUFFER);
  save ();
  DOS (0x4200, .bx = handle, .cx = 1);
  write_text (handle, "before");
  save ();
  EQ (load_state (), 0);
  DOS (0x4200, .bx = handle, .cx = 1);
  write_text (handle, "after!");
  EQ (load_state (), 1);
  DOS (0x3E00, .bx = handle);
}

TEST (identity, a_state_notices_a_write_at_once_in_the_middle_of_a_large_file)
{
  start ();
  mount_image ('A', 1440, NULL);
  expect_own_write_to_be_noticed ("A:BIG");
  expect_own_write_to_be_noticed ("C:BIG");
}

TEST (identity, a_state_holds_the_former_bytes_that_a_handle_reads)
{
  start ();
  put_file ("A", "precious");

  const int reader = open_file ("A", 0), writer = create_file ("A");

  write_text (writer, "new");
  SAME (read_text (reader, 3), "pre");
  save ();
  EQ (load_state (), 0);
  SAME (read_text (reader, 9), "cious");
}
