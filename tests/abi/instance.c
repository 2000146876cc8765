/* Making, setting up and starting an instance. */
#include "dosplug-check.h"
#include "tests/support/guest.h"

#define MESSAGE API->message (pc->dos)

TEST (instance, entry_speaks_one_version)
{
  prepare ();
  EQ (API->size, sizeof (DosplugApi));
  cr_assert_null (dosplug_entry (0));
  cr_assert_null (dosplug_entry (DOSPLUG_ABI_VERSION + 1));
  cr_assert_null (API->extension ("no such thing"));
  cr_assert_null (API->extension (NULL));
  API->destroy (NULL);
}

TEST (instance, invalid_hosts_are_refused)
{
  prepare ();

  enum
  {
    COUNT = 8
  };
  g_autofree DosplugHost *hosts = g_new (DosplugHost, COUNT);

  for (size_t i = 0; i < COUNT; i++)
    hosts[i] = pc->host;
  hosts[0].size = offsetof (DosplugHost, log);
  hosts[1].window = NULL;
  hosts[2].window_size = 0x1000;
  hosts[3].first_segment = 0x4F;
  hosts[4].end_segment = hosts[4].first_segment;
  hosts[5].trap_code_size = DOSPLUG_TRAP_CODE_MAX + 1;
  hosts[6].flags = DOSPLUG_HOST_READ_ONLY_WINDOW;
  hosts[7].upper_paragraphs = 0x100;
  for (size_t i = 0; i < COUNT; i++)
    {
      Dosplug *dos = (Dosplug *) hosts;

      cr_assert_eq (API->create (&hosts[i], &dos), DOSPLUG_ERROR_INVALID, "host %zu", i);
      cr_assert_null (dos);
    }
  EQ (API->create (NULL, &pc->dos), DOSPLUG_ERROR_INVALID);
  EQ (API->create (&pc->host, NULL), DOSPLUG_ERROR_INVALID);

  static const char *const reasons[COUNT]
      = { "size is",     "read_memory",    "read_memory", "first_segment is",
          "end_segment", "trap_code_size", "read-only",   "upper_segment" };
  const DosplugCheckApi *check = API->extension (DOSPLUG_CHECK);

  for (size_t i = 0; i < COUNT; i++)
    HAS (check->host (&hosts[i]), reasons[i]);
  HAS (check->host (NULL), "NULL");
  cr_expect_null (check->host (&pc->host));
}

TEST (instance, a_newer_host_is_read_as_far_as_it_is_known)
{
  prepare ();

  struct
  {
    DosplugHost host;
    char more[64];
  } newer = { .host = pc->host };

  memset (newer.more, 0xAA, sizeof newer.more);
  newer.host.size = sizeof newer;
  EQ (API->create (&newer.host, &pc->dos), DOSPLUG_OK);
  memset (&newer, 0, sizeof newer);
  start ();
  EQ (DOS (0x3000), 5);
}

TEST (instance, nothing_happens_before_the_start)
{
  create ();
  EQ (API->mount (pc->dos, 'c', pc->root, NULL), DOSPLUG_OK);
  API->tick (pc->dos);
  EQ (API->flush (pc->dos), DOSPLUG_OK);
  DOS (0x3000);
  EQ (result, DOSPLUG_NOT_MINE);
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_RUNNING);
  SAME (MESSAGE, "");
  EQ (pc->memory[0], 0);
  EQ (memcmp (pc->memory, pc->memory + 1, MACHINE_MEMORY - 1), 0);
}

TEST (instance, settings_have_defaults_and_keep_values)
{
  static const char *const rows[][3] = {
    { "dos", "msdos-5.00", "msdos-3.30" }, { "cwd", "C:\\", "C:\\SRC" }, { "share", "off", "on" },
    { "codepage", "437", "850" },          { "country", "1", "49" },     { "files", "60", "255" },
    { "machine-name", "DOSPLUG", "DESK" },
  };

  create ();
  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      SAME (API->get (pc->dos, rows[i][0]), rows[i][1]);
      EQ (set (rows[i][0], rows[i][2]), DOSPLUG_OK);
      SAME (API->get (pc->dos, rows[i][0]), rows[i][2]);
    }
  cr_assert_null (API->get (pc->dos, "env"));
  cr_assert_null (API->get (pc->dos, NULL));
}

TEST (instance, a_bad_setting_is_named_in_one_line)
{
  static const char *const rows[][3] = {
    { "colour", "red", "colour" },      { "dos", "cp/m", "cp/m" },
    { "dos", "os2", "msdos-6.22" },     { "dos", NULL, "needs a value" },
    { "dos-for", "A", "PROGRAM=NAME" }, { "dos-for", "X\\A=msdos-4.00", "no path" },
    { "dos-for", "A=os2", "os2" },      { "env", "=1", "KEY=VALUE" },
    { "share", "maybe", "on or off" },  { "codepage", "1252", "850" },
    { "codepage", "a\nb", "437" },      { "country", "999", "49" },
    { "files", "7", "8 to 255" },       { "files", "256", "8 to 255" },
    { "net-share", "A", "NAME=PATH" },  { "net-share", "A=no/such", "no such directory" },
    { "machine-name", "日本", "437" },  { "machine-name", "SIXTEEN-LETTERS!", "15" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      cr_assert_neq (set (rows[i][0], rows[i][1]), DOSPLUG_OK, "row %zu", i);
      HAS (MESSAGE, rows[i][2]);
      cr_assert_null (strchr (MESSAGE, '\n'));
    }
}

TEST (instance, settings_have_their_moments)
{
  create ();
  EQ (API->mount (pc->dos, 'D', pc->scratch, NULL), DOSPLUG_OK);
  EQ (set ("share", "on"), DOSPLUG_ERROR_INVALID);
  EQ (set ("codepage", "850"), DOSPLUG_ERROR_INVALID);
  EQ (set ("files", "20"), DOSPLUG_OK);
  start ();
  EQ (set ("files", "30"), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "before the start");
  EQ (set ("dos-for", "A=msdos-3.30"), DOSPLUG_OK);
}

TEST (instance, the_environment_adds_up)
{
  set ("env", "a=1");
  set ("env", "B=é");
  set ("env", "A=2");
  set ("env", "comspec=");
  start ();
  BYTES (machine_at (pc, word_at (current_psp (), 0x2C), 0), "PATH=\0A=2\0B=\x82\0\0");
}

TEST (instance, mount_names_its_objection)
{
  create ();
  EQ (API->mount (pc->dos, '1', pc->root, NULL), DOSPLUG_ERROR_INVALID);
  EQ (API->mount (pc->dos, 'C', NULL, NULL), DOSPLUG_ERROR_INVALID);
  EQ (API->mount (pc->dos, 'C', host_path ("absent"), NULL), DOSPLUG_ERROR_NOT_FOUND);
  HAS (MESSAGE, "absent");
  EQ (API->mount (pc->dos, 'C', pc->root, "speedy"), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "speedy");
  start ();
  EQ (API->mount (pc->dos, 'C', pc->root, NULL), DOSPLUG_ERROR_INVALID);
}

TEST (instance, dos_path_gives_short_names)
{
  start ();
  put_file ("long directory/a.exe", "");
  SAME (API->dos_path (pc->dos, host_path ("long directory/a.exe")), "C:\\LONGDI~1\\A.EXE");
  cr_assert_null (API->dos_path (pc->dos, pc->scratch));
  cr_assert_null (API->dos_path (pc->dos, host_path ("absent")));
}

static void
expect_loaded (const char *program, char first_byte)
{
  prepare ();
  put_file ("src/both.com", "1");
  put_file ("src/both.exe", "\x02");
  put_file ("bin/both.com", "3");
  put_file ("bin/tool.com", "4");
  set ("cwd", "c:\\src\\");
  set ("env", "PATH=Q:\\NONE;C:\\BIN");
  EQ (machine_start (pc, program, " b:one.c two"), DOSPLUG_OK);
  EQ (*machine_at (pc, R.cs, R.ip), first_byte);
}

TEST (instance, start_searches_as_the_shell_does)
{
  expect_loaded ("both", '1');
  expect_loaded ("Both.exe", 2);
  expect_loaded ("..\\bin\\both", '3');
  expect_loaded ("tool", '4');
  SAME (API->get (pc->dos, "cwd"), "C:\\SRC");
  BYTES (machine_at (pc, R.ds, 0x80), "\x0C b:one.c two\r");
  BYTES (machine_at (pc, R.ds, 0x5C), "\2ONE     C  ");
  BYTES (machine_at (pc, R.ds, 0x6C), "\0TWO        ");
  EQ (R.ax, 0x00FF); /* there is no B: */
  EQ (API->start (pc->dos, "tool", "", &R), DOSPLUG_ERROR_INVALID);
}

TEST (instance, start_refuses_what_is_no_program_and_can_be_tried_again)
{
  static const char *const rows[][3] = {
    { "A.COM", "", "empty" },
    { "B.EXE", "MZ", "truncated" },
    { "C.EXE", "\177ELF", "Unix" },
    { "D.EXE", "PK\3\4", "ZIP" },
    { "E.BAT", "echo", "batch" },
    { "F.TXT", "words", "not a DOS program" },
    { "G.EXE", "words", "text" },
    { "H.EXE", "MZ\1\1\1\1\1\1\1\1 and no more than a header's worth", "truncated" },
  };

  create ();
  EQ (machine_start (pc, "ABSENT", ""), DOSPLUG_ERROR_NOT_FOUND);
  HAS (MESSAGE, "ABSENT");
  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      put_file (rows[i][0], rows[i][1]);
      EQ (API->start (pc->dos, rows[i][0], "", &R), DOSPLUG_ERROR_NOT_LOADABLE);
      HAS (MESSAGE, rows[i][2]);
    }
  put_file ("BIG.COM", keep (g_strnfill (0x10000, 'x')));
  EQ (API->start (pc->dos, "BIG", "", &R), DOSPLUG_ERROR_NOT_LOADABLE);
  EQ (API->start (pc->dos, "NUL", "", &R), DOSPLUG_ERROR_NOT_FOUND);
  put_file ("GOOD.COM", "\xC3");
  EQ (API->start (pc->dos, "GOOD", "", NULL), DOSPLUG_ERROR_INVALID);
  EQ (API->start (pc->dos, "GOOD", keep (g_strnfill (127, 'x')), &R), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "126");
  EQ (API->start (pc->dos, "GOOD", keep (g_strnfill (126, 'x')), &R), DOSPLUG_OK);
}

TEST (instance, a_start_that_failed_can_be_mended_by_settings)
{
  set ("cwd", "C:\\ABSENT");
  put_file ("bin/tool.com", "\xC3");
  EQ (machine_start (pc, "TOOL", ""), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "ABSENT");
  EQ (set ("cwd", "C:\\BIN"), DOSPLUG_OK);
  EQ (API->start (pc->dos, "TOOL", "", &R), DOSPLUG_OK);
}

TEST (instance, start_needs_memory)
{
  prepare ();
  pc->host.end_segment = pc->host.first_segment + 0x10;
  create ();
  EQ (machine_start (pc, NULL, ""), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "memory");
}

TEST (instance, the_end_is_final)
{
  uint8_t code = 0;

  start ();
  DOS (0x4C2A);
  EQ (result, DOSPLUG_EXITED);
  EQ (API->ending (pc->dos, &code), DOSPLUG_END_NORMAL);
  EQ (code, 42);
  DOS (0x0200, .dx = 'x');
  EQ (result, DOSPLUG_EXITED);
  SAME (shown (DOSPLUG_STDOUT), "");
}

TEST (instance, other_ends_have_their_reasons)
{
  start ();
  DOS (0x3100, .dx = 0x20);
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_RESIDENT);
  boot ("msdos-5.00");
  INT (0x00, 0);
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_FAULT);
  HAS (MESSAGE, "ivide");
}

static void
log_to_printer (void *context G_GNUC_UNUSED, const char *line)
{
  g_byte_array_append (pc->streams[DOSPLUG_PRINTER].output, (const uint8_t *) line, strlen (line));
}

TEST (instance, an_unknown_call_is_logged_once)
{
  prepare ();
  pc->host.log = log_to_printer;
  start ();
  EQ (DOS (0x8012), 0x8000);
  HAS (delivered (DOSPLUG_PRINTER), "AH=80h");
  EQ (DOS (0x44F0), -1);
  HAS (delivered (DOSPLUG_PRINTER), "AX=44F0h");
  EQ (DOS (0x8034, .flags = CARRY), -0x8000);
  DOS (0x44F0);
  SAME (delivered (DOSPLUG_PRINTER), "");
}
