/* Playing the guest of a Machine. */
#include "tests/support/guest.h"

#include <inttypes.h>

_Thread_local Machine *pc;
_Thread_local DosplugResult result;
static _Thread_local GPtrArray *strings;
static _Thread_local unsigned texts_made;

void
shut_down (void)
{
  if (!pc)
    return;
  machine_free (pc);
  g_ptr_array_unref (strings);
  pc = NULL;
}

void
prepare (void)
{
  shut_down ();
  pc = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  strings = g_ptr_array_new_with_free_func (g_free);
  texts_made = 0;
}

void
create (void)
{
  if (!pc)
    prepare ();
  if (!pc->dos)
    EQ (machine_create (pc), DOSPLUG_OK);
}

void
start (void)
{
  create ();
  EQ (machine_start (pc, NULL, ""), DOSPLUG_OK);
  DOS (0x4A00, .es = current_psp (), .bx = 0x1000);
  DOS (0x1A00, .dx = DTA);
}

static void
start_as (const char *personality)
{
  start ();
  EQ (set ("dos", personality), DOSPLUG_OK);
}

void
boot (const char *personality)
{
  prepare ();
  start_as (personality);
}

void
boot_at_console (const char *personality)
{
  prepare ();
  pc->host.flags = 0;
  pc->streams[DOSPLUG_CONSOLE].open = true;
  start_as (personality);
}

DosplugStatus
set (const char *key, const char *value)
{
  create ();
  return API->set (pc->dos, key, value);
}

const char *
mount_image (char letter, unsigned kib, const char *options)
{
  create ();

  const char *path = keep (g_strdup_printf ("%s/%c.img", pc->scratch, letter));
  const char *command = "PATH=$PATH:/usr/sbin:/sbin; mkfs.fat -C -i 1234ABCD -n TESTDISK $0 $1";
  const char *words[] = { "sh", "-c", command, path, keep (g_strdup_printf ("%u", kib)), NULL };
  int status = -1;

  g_spawn_sync (NULL, (char **) words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL, NULL,
                NULL, NULL, NULL, &status, NULL);
  EQ (status, 0);
  EQ (API->mount (pc->dos, letter, path, options), DOSPLUG_OK);
  return path;
}

void
load (DosplugRegisters given)
{
  given.ds = given.ds ? given.ds : DATA;
  given.es = given.es ? given.es : DATA;
  given.ss = R.ss;
  given.sp = R.sp;
  given.cs = R.cs;
  given.ip = R.ip;
  given.flags |= R.flags & ~CARRY;
  R = given;
}

static int
outcome (void)
{
  return R.flags & CARRY ? -R.ax : R.ax;
}

int
interrupt (uint8_t vector, DosplugRegisters given)
{
  load (given);
  result = machine_int (pc, vector);
  return outcome ();
}

static void
push_frame (uint16_t cs, uint16_t ip)
{
  R.sp -= 6;
  set_word (R.ss, R.sp, ip);
  set_word (R.ss, R.sp + 2, cs);
  set_word (R.ss, R.sp + 4, R.flags);
}

void
enter_stub (uint8_t vector)
{
  push_frame (R.cs, R.ip);
  R.cs = word_at (0, vector * 4 + 2);
  R.ip = word_at (0, vector * 4) + (pc->host.trap_code_size ? pc->host.trap_code_size : 2);
}

void
hook (uint8_t vector)
{
  set_word (0, vector * 4, vector);
  set_word (0, vector * 4 + 2, HANDLERS);
}

bool
in_handler (uint8_t vector)
{
  return R.cs == HANDLERS && R.ip == vector;
}

int
iret (void)
{
  result = machine_return (pc);
  return outcome ();
}

/* It is an IRET to the same place that keeps the present flags. */
int
retf (uint16_t extra_bytes)
{
  const uint16_t ip = word_at (R.ss, R.sp), cs = word_at (R.ss, R.sp + 2);

  R.sp += 4 + extra_bytes;
  push_frame (cs, ip);
  return iret ();
}

int
open_file (const char *name, uint8_t mode)
{
  return DOS (0x3D00 | mode, .dx = text (name));
}

int
create_file (const char *name)
{
  return DOS (0x3C00, .dx = text (name));
}

int
write_text (int handle, const char *string)
{
  return DOS (0x4000, .bx = handle, .cx = strlen (string), .dx = text (string));
}

const char *
read_text (int handle, uint16_t count)
{
  const int got = DOS (0x3F00, .bx = handle, .cx = count, .dx = BUFFER);

  return keep (got < 0 ? g_strdup_printf ("(error %d)", -got) : g_strndup (data (BUFFER), got));
}

uint16_t
current_psp (void)
{
  DOS (0x5100);
  return R.bx;
}

int
extended_error (void)
{
  return DOS (0x5900);
}

int
exec (const char *name)
{
  const uint16_t tail = text (""), block[] = { 0, tail, DATA, FCB, DATA, FCB, DATA };

  if (!g_file_test (host_path (name), G_FILE_TEST_EXISTS))
    put_file (name, "\xC3");
  memcpy (data (BUFFER), block, sizeof block);
  return DOS_ERROR (0x4B00, .dx = text (name), .bx = BUFFER);
}

uint16_t
fcb_named (uint16_t offset, const char *name)
{
  memset (data (offset), 0, 37);
  DOS (0x2900, .si = text (name), .di = offset);
  return offset;
}

uint16_t
text (const char *string)
{
  const uint16_t offset = TEXTS + texts_made++ % 16 * 0x200;

  g_strlcpy (data (offset), string, 0x200);
  return offset;
}

char *
data (uint16_t offset)
{
  return (char *) machine_at (pc, DATA, offset);
}

uint16_t
word_at (uint16_t segment, unsigned offset)
{
  return *machine_at (pc, segment, offset) | *machine_at (pc, segment, offset + 1) << 8;
}

uint32_t
long_at (uint16_t segment, unsigned offset)
{
  return word_at (segment, offset) | (uint32_t) word_at (segment, offset + 2) << 16;
}

void
set_word (uint16_t segment, unsigned offset, uint16_t value)
{
  *machine_at (pc, segment, offset) = value & 0xFF;
  *machine_at (pc, segment, offset + 1) = value >> 8;
}

void
feed (DosplugStream stream, const void *bytes, size_t count)
{
  g_byte_array_append (pc->streams[stream].input, bytes, count);
}

const char *
delivered (DosplugStream stream)
{
  GByteArray *output = pc->streams[stream].output;
  const char *string = keep (g_strndup (output->len ? (char *) output->data : "", output->len));

  g_byte_array_set_size (output, 0);
  return string;
}

const char *
shown (DosplugStream stream)
{
  API->flush (pc->dos);
  return delivered (stream);
}

const char *
keep (char *string)
{
  g_ptr_array_add (strings, string);
  return string;
}

const char *
host_path (const char *name)
{
  return keep (g_build_filename (pc->root, name, NULL));
}

void
put_file (const char *name, const char *contents)
{
  machine_put_file (pc, name, contents, strlen (contents));
}

const char *
host_file (const char *name)
{
  char *contents = NULL;

  if (!g_file_get_contents (host_path (name), &contents, NULL, NULL))
    g_file_get_contents (host_path (keep (g_ascii_strdown (name, -1))), &contents, NULL, NULL);
  return contents ? keep (contents) : "(none)";
}

/* Criterion hears only of failures: it would pass each success on to another process. */
void
check_equal (int64_t actual, int64_t expected, const char *what, const char *file, int line)
{
  if (actual != expected)
    cr_expect_fail ("%s:%d: %s is %" PRId64 " (%" PRIX64 "h), not %" PRId64 " (%" PRIX64 "h)", file,
                    line, what, actual, actual, expected, expected);
}

void
check_text (const char *actual, const char *expected, bool whole, const char *file, int line)
{
  if (actual && (whole ? strcmp (actual, expected) == 0 : strstr (actual, expected) != NULL))
    return;

  g_autofree char *got = g_strescape (actual ? actual : "(null)", NULL);
  g_autofree char *wanted = g_strescape (expected, NULL);

  cr_expect_fail ("%s:%d: \"%s\" %s \"%s\"", file, line, got, whole ? "is not" : "lacks", wanted);
}
