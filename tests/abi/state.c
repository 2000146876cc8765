/* Saved states. tests/state has whole runs that are stopped and restored. */
#include <unistd.h>

#include "dosplug-state.h"
#include "tests/support/guest.h"
#include "tests/support/scene.h"

#define STATE ((const DosplugStateApi *) API->extension (DOSPLUG_STATE))
#define MESSAGE API->message (pc->dos)

enum
{
  VERSION_AT = 8,
  LARGE = 200000
};

static struct
{
  uint8_t memory[MACHINE_MEMORY], state[0x10000];
  uint32_t size;
  DosplugRegisters registers;
} saved;

static void
save (void)
{
  EQ (STATE->save (pc->dos, saved.state, sizeof saved.state, &saved.size), DOSPLUG_OK);
  memcpy (saved.memory, pc->memory, MACHINE_MEMORY);
  saved.registers = R;
}

/* Returns how much was lost. */
static uint32_t
rewind_with (uint32_t flags)
{
  uint32_t lost = UINT32_MAX;

  memcpy (pc->memory, saved.memory, MACHINE_MEMORY);
  R = saved.registers;
  EQ (STATE->load (pc->dos, saved.state, saved.size, flags, &lost), DOSPLUG_OK);
  return lost;
}

/* A new instance on the same machine, with no drive yet. */
static void
replace_instance (void)
{
  API->destroy (g_steal_pointer (&pc->dos));
  create ();
}

static uint32_t
load_into_new_instance (void)
{
  if (pc->dos && API->get (pc->dos, "share")[1] == 'n')
    {
      replace_instance ();
      set ("share", "on");
    }
  else
    replace_instance ();
  EQ (API->mount (pc->dos, 'C', pc->root, NULL), DOSPLUG_OK);
  return rewind_with (0);
}

static const char *
find_next (void)
{
  return DOS (0x4F00) < 0 ? "(no more)" : data (DTA + 30);
}

TEST (state, sizes_are_told_and_kept_to)
{
  uint32_t size = 1;

  create ();
  EQ (STATE->measure (pc->dos), 0);
  EQ (STATE->save (pc->dos, saved.state, sizeof saved.state, &size), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "before the start");
  start ();
  save ();
  EQ (STATE->measure (pc->dos), saved.size);
  EQ (STATE->save (pc->dos, saved.state, saved.size - 1, &size), DOSPLUG_ERROR_INVALID);
  EQ (size, saved.size);
  EQ (STATE->load (pc->dos, saved.state, sizeof saved.state, 0, NULL), DOSPLUG_OK);
  EQ (STATE->load (pc->dos, saved.state, saved.size, 0x80, NULL), DOSPLUG_ERROR_INVALID);
}

TEST (state, saving_writes_out_what_is_buffered)
{
  start ();
  write_text (create_file ("F"), "data");
  write_text (1, "output");
  save ();
  SAME (host_file ("F"), "data");
  SAME (delivered (DOSPLUG_STDOUT), "output");
  EQ (load_into_new_instance (), 0);
  write_text (5, " and more");
  OK (0x3E00, .bx = 5);
  SAME (host_file ("F"), "data and more");
  SAME (shown (DOSPLUG_STDOUT), "");
}

TEST (state, rewinding_undoes_what_came_after)
{
  start ();
  put_file ("D/A", "0123456789");
  put_file ("B", "");
  SAME (read_text (open_file ("D\\A", 0), 3), "012");
  save ();
  SAME (read_text (5, 3), "345");
  OK (0x3E00, .bx = 5);
  open_file ("B", 0);
  open_file ("B", 0);
  OK (0x3B00, .dx = text ("D"));
  DOS (0x2E01);
  DOS (0x2B00, .cx = 1985, .dx = 0x0101);
  set ("dos", "msdos-3.30");
  DOS (0x4C07);
  EQ (rewind_with (0), 0);
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_RUNNING);
  SAME (read_text (5, 3), "345");
  SAME (read_text (6, 3), "(error 6)");
  EQ (open_file ("B", 0), 6);
  EQ (DOS_AL (0x5400), 0);
  EQ (DOS (0x3000), 5);
  DOS (0x2A00);
  cr_expect_gt (R.cx, 2000);
}

TEST (state, a_state_is_the_same_when_it_is_saved_again)
{
  start ();
  put_file ("D/A long name", "text");
  open_file ("D\\ALONGN~1", 2);
  DOS (0x0F00, .dx = fcb_named (FCB, "NUL"));
  OK (0x4E00, .dx = text ("D\\*.*"));
  save ();

  g_autofree void *first = g_memdup2 (saved.state, saved.size);
  const uint32_t size = saved.size;

  EQ (load_into_new_instance (), 0);
  EQ (memcmp (pc->memory, saved.memory, MACHINE_MEMORY), 0);
  save ();
  EQ (saved.size, size);
  EQ (memcmp (first, saved.state, size), 0);
  cr_expect_null (memmem (first, size, pc->scratch, strlen (pc->scratch)));
}

TEST (state, an_ending_is_kept)
{
  start ();
  DOS (0x4C2A);
  save ();
  load_into_new_instance ();

  uint8_t code = 0;

  EQ (API->ending (pc->dos, &code), DOSPLUG_END_NORMAL);
  EQ (code, 42);
  EQ (API->start (pc->dos, NULL, "", &R), DOSPLUG_ERROR_INVALID);
}

static void
expect_refusal (const void *state, uint32_t size, const char *reason)
{
  EQ (STATE->check (pc->dos, state, size), DOSPLUG_ERROR_INVALID);
  EQ (STATE->load (pc->dos, state, size, 0, NULL), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, reason);
}

TEST (state, a_cut_damaged_or_newer_state_changes_nothing)
{
  start ();
  put_file ("A", "0123456789");
  save ();
  SAME (read_text (open_file ("A", 0), 3), "012");
  EQ (STATE->check (pc->dos, saved.state, saved.size), DOSPLUG_OK);
  for (uint32_t at = 0; at < saved.size; at++)
    {
      g_autofree void *cut = g_memdup2 (saved.state, at);

      expect_refusal (cut, at, "cut short");
      saved.state[at] ^= 0x10;
      expect_refusal (saved.state, saved.size, "the saved state ");
      saved.state[at] ^= 0x10;
    }
  expect_refusal ("MZ is no state", 14, "not one of dosplug's");
  saved.state[VERSION_AT]++;
  expect_refusal (saved.state, saved.size, "later release");
  SAME (read_text (5, 3), "345");
}

TEST (state, a_machine_that_is_set_up_differently_is_refused)
{
  start ();
  save ();
  replace_instance ();
  set ("codepage", "850");
  expect_refusal (saved.state, saved.size, "code page");
  replace_instance ();
  set ("share", "on");
  expect_refusal (saved.state, saved.size, "share");
  pc->host.first_segment++;
  replace_instance ();
  expect_refusal (saved.state, saved.size, "segments");
  pc->host.first_segment--;
  pc->host.trap_code_size = 4;
  replace_instance ();
  expect_refusal (saved.state, saved.size, "trap code");
  start ();
  EQ (DOS (0x3000), 5);
}

TEST (state, a_file_that_is_gone_or_changed_gives_errors)
{
  static const char *const names[] = { "GONE", "LONGER", "ALTERED", "SAME" };

  start ();
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      put_file (names[i], "before");
      open_file (names[i], 2);
    }
  save ();
  unlink (host_path ("GONE"));
  put_file ("LONGER", "before and after");
  put_file ("ALTERED", "BEFORE");
  put_file ("SAME", "before");
  EQ (load_into_new_instance (), 3);
  SAME (MESSAGE, "C:\\GONE is gone; C:\\LONGER has changed; C:\\ALTERED has changed");
  for (int handle = 5; handle < 8; handle++)
    {
      HAS (read_text (handle, 9), "(error");
      cr_expect_lt (write_text (handle, "x"), 0);
    }
  SAME (read_text (8, 9), "before");
  SAME (host_file ("ALTERED"), "BEFORE");
  SAME (host_file ("GONE"), "(none)");

  EQ (rewind_with (DOSPLUG_STATE_KEEP_CHANGED_FILES), 1);
  SAME (read_text (7, 9), "BEFORE");
  save ();
  EQ (load_into_new_instance (), 0); /* the loss is no longer news */
  HAS (read_text (5, 9), "(error");
  DOS (0x3E00, .bx = 5);
  EQ (open_file ("SAME", 0), 5);
}

TEST (state, a_change_in_the_middle_of_a_large_file_is_noticed)
{
  g_autofree char *contents = g_strnfill (LARGE, 'a');

  start ();
  put_file ("BIG", contents);
  open_file ("BIG", 2);
  DOS (0x5701, .bx = 5, .dx = 0x2021);
  DOS (0x6800, .bx = 5);
  save ();
  EQ (rewind_with (0), 0);
  DOS (0x4200, .bx = 5, .cx = 1);
  write_text (5, "b");
  EQ (rewind_with (0), 1);
}

TEST (state, quitting_after_a_save_is_no_change)
{
  g_autofree char *contents = g_strnfill (LARGE, 'a');

  start ();
  put_file ("BIG", contents);
  DOS (0x2B00, .cx = 1985, .dx = 0x0101);
  write_text (open_file ("BIG", 2), "b");
  save ();
  EQ (load_into_new_instance (), 0);
  EQ (load_into_new_instance (), 0);
  OK (0x3E00, .bx = 5);
  OK (0x4E00, .dx = text ("BIG"));
  EQ (word_at (DATA, DTA + 24), 5 << 9 | 1 << 5 | 1);
}

TEST (state, open_files_are_followed_through_renames_and_keep_their_access)
{
  start ();
  put_file ("D/A", "moved");
  open_file ("D\\A", 0);
  OK (0x5600, .dx = text ("D\\A"), .di = text ("D\\B"));
  OK (0x5600, .dx = text ("D"), .di = text ("E"));
  EQ (DOS (0x3C00, .cx = 1, .dx = text ("RO")), 6);
  save ();
  EQ (load_into_new_instance (), 0);
  SAME (read_text (5, 9), "moved");
  EQ (write_text (5, "x"), -5);
  EQ (write_text (6, "x"), 1);
  EQ (open_file ("RO", 1), -5);
}

TEST (state, a_file_deleted_while_open_is_not_taken_for_its_successor)
{
  start ();
  create_file ("T");
  OK (0x4100, .dx = text ("T"));
  DOS (0x3E00, .bx = create_file ("T"));
  save ();
  EQ (load_into_new_instance (), 1);
  SAME (MESSAGE, "C:\\T had been deleted");
}

TEST (state, aliases_and_searches_outlast_changes_to_the_directory)
{
  start ();
  put_file ("long name 2", "two");
  put_file ("long name 3", "three");
  put_file ("long name 4", "four");
  put_file ("m", "");
  put_file ("z", "");
  OK (0x4100, .dx = text ("LONGNA~3"));
  open_file ("LONGNA~2", 0);
  OK (0x4E00, .dx = text ("*.*"));
  SAME (find_next (), "LONGNA~2");
  save ();
  put_file ("long name 1", "one");
  put_file ("a", "");
  unlink (host_path ("long name 2"));
  EQ (load_into_new_instance (), 0);
  SAME (read_text (5, 9), "three");
  SAME (find_next (), "M");
  SAME (find_next (), "Z");
  SAME (find_next (), "(no more)");
  EQ (open_file ("LONGNA~1", 0), -2);
  EQ (open_file ("LONGNA~3", 0), -2);
  SAME (read_text (open_file ("LONGNA~4", 0), 9), "one");
  OK (0x4E00, .dx = text ("A"));
}

TEST (state, long_searches_and_fcbs_go_on)
{
  boot ("msdos-7.10");
  put_file ("D/First name", "");
  put_file ("D/Second name", "");
  put_file ("D/F", "record");
  OK (0x3B00, .dx = text ("D"));
  EQ (DOS_AL (0x0F00, .dx = fcb_named (FCB, "F")), 0);
  EQ (DOS_AL (0x0F00, .dx = fcb_named (FCB + 0x40, "F")), 0);
  EQ (DOS_AL (0x1000, .dx = FCB + 0x40), 0);
  OK (0x3B00, .dx = text ("\\"));
  EQ (DOS (0x714E, .dx = text ("D\\* name"), .di = BUFFER), 1);
  save ();
  EQ (load_into_new_instance (), 0);
  OK (0x714F, .bx = 1, .di = BUFFER);
  SAME (data (BUFFER + 44), "Second name");
  for (int fcb = FCB; fcb <= FCB + 0x40; fcb += 0x40)
    {
      *data (DTA) = 0;
      EQ (DOS_AL (0x1400, .dx = fcb), 3);
      SAME (data (DTA), "record");
    }
}

TEST (state, locks_and_sharing_modes_bind_again)
{
  set ("share", "on");
  start ();
  put_file ("A", "0123456789");
  open_file ("A", 0x42);
  open_file ("A", 0x42);
  OK (0x5C00, .bx = 5, .dx = 2, .di = 3);
  save ();
  EQ (load_into_new_instance (), 0);
  EQ (DOS (0x5C00, .bx = 6, .dx = 4, .di = 1), -0x21);
  cr_expect_lt (open_file ("A", 0x12), 0);
  OK (0x5C01, .bx = 5, .dx = 2, .di = 3);
}

TEST (state, a_missing_drive_is_named_and_an_extra_one_is_usable)
{
  start ();
  mount_image ('A', 360, NULL);
  create_file ("A:F");
  save ();
  replace_instance ();
  API->mount (pc->dos, 'C', pc->root, NULL);
  API->mount (pc->dos, 'E', pc->root, NULL);
  EQ (rewind_with (0), 2);
  SAME (MESSAGE, "drive A: is not mounted; A:\\F is gone");
  cr_expect_lt (write_text (5, "x"), 0);
  EQ (open_file ("A:F", 0), -3);
  EQ (create_file ("E:G"), 6);
}

TEST (state, a_share_is_attached_again_only_if_the_host_offers_it)
{
  create ();
  put_file ("S/F", "shared");
  set ("net-share", keep (g_strconcat ("PUB=", host_path ("S"), NULL)));
  start ();
  OK (0x5F03, .bx = 4, .si = text ("N:"), .di = text ("\\\\SERVER\\PUB"));
  open_file ("N:F", 0);
  save ();
  OK (0x5F04, .si = text ("N:"));
  EQ (rewind_with (0), 0);
  SAME (read_text (5, 9), "shared");
  EQ (load_into_new_instance (), 2);
  HAS (MESSAGE, "drive N:");
}

TEST (state, a_personality_needs_no_file)
{
  start ();
  put_file ("mine", "[personality]\nbase=msdos-3.30\nversion=3.31\n[calls]\n62h=off\n"
                    "[quirks]\nfive-drives=on\n");
  EQ (set ("dos", host_path ("mine")), DOSPLUG_OK);
  EQ (set ("dos-for", "KID=msdos-2.11"), DOSPLUG_OK);
  save ();
  unlink (host_path ("mine"));
  load_into_new_instance ();
  SAME (API->get (pc->dos, "dos"), "mine");
  EQ (DOS (0x3000), 31 << 8 | 3);
  EQ (DOS_AL (0x0E00, .dx = 2), 5);
  DOS (0x6200);
  EQ (R.bx, 0);
  exec ("KID.COM");
  save ();
  load_into_new_instance ();
  EQ (DOS (0x3000), 11 << 8 | 2);
  DOS (0x4C00);
  SAME (API->get (pc->dos, "dos"), "mine");
}

static const char *
fixture (const char *name, gsize *size)
{
  char *contents = NULL;

  cr_assert (
      g_file_get_contents (keep (g_build_filename (FIXTURES, name, NULL)), &contents, size, NULL));
  return keep (contents);
}

/* If this fails, states that users have saved no longer load. */
TEST (state, version_1_loads_whole)
{
  gsize size = 0;
  uint32_t lost = 1;

  prepare ();
  scene_set_up (pc);

  const char *bytes = fixture ("version-1.machine", &size);

  scene_unpack_machine (pc, (const uint8_t *) bytes, size);
  bytes = fixture ("version-1.state", &size);
  cr_assert_eq (STATE->load (pc->dos, bytes, (uint32_t) size, 0, &lost), DOSPLUG_OK, "%s", MESSAGE);
  EQ (lost, 0);
  scene_finish_line (pc);
  SAME (data (SCENE_LINE + 2), "half\r");
  EQ (DOS (0x3000), 11 << 8 | 7);
  EQ (DOS_AL (0x5400), 1);
  SAME (find_next (), "LONGNA~1");
  OK (0x714F, .bx = 1, .di = BUFFER);
  SAME (data (BUFFER + 44), "long name 1");
  SAME (read_text (5, 2), "34");
  OK (0x5C01, .bx = 5, .dx = 8, .di = 2);
  SAME (read_text (6, 9), "record");
  EQ (DOS_AL (0x1400, .dx = SCENE_FCB), 3);
  SAME (data (SCENE_DTA), "record");
  OK (0x4700, .si = BUFFER);
  SAME (data (BUFFER), "SUB");
  OK (0x3800, .dx = BUFFER);
  EQ (R.bx, 49);
  DOS (0x3E00, .bx = create_file ("\\LONGNA~2"));
  SAME (host_file ("long name 2"), "");
  DOS (0x4C05);
  EQ (DOS (0x4D00), 5);
  EQ (DOS (0x3000), 5);
}

/* A saved machine holds the addresses of DOS's stubs, in its vectors and on its stacks. */
TEST (state, the_stubs_of_version_1_stay_where_they_were)
{
  enum
  {
    STUBS_SIZE = 33 * 32
  };
  gsize size = 0;
  uint16_t first[2];

  prepare ();
  scene_set_up (pc);
  scene_play (pc);
  memcpy (first, pc->memory + 0x21 * sizeof first, sizeof first);

  uint8_t *stubs = pc->memory + (size_t) first[1] * 16 + first[0];
  g_autofree uint8_t *present = g_memdup2 (stubs, STUBS_SIZE);
  const char *bytes = fixture ("version-1.machine", &size);

  memset (pc->memory, 0, MACHINE_MEMORY);
  scene_unpack_machine (pc, (const uint8_t *) bytes, size);
  cr_assert_arr_eq (pc->memory + 0x21 * sizeof first, first, sizeof first);
  cr_assert_arr_eq (stubs, present, STUBS_SIZE);
}
