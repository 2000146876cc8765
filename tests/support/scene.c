/* A machine in the middle of as much as can be. */
#include "tests/support/scene.h"

#include <string.h>

enum
{
  FIRST_TEXT = 0x1000,
  SECOND_TEXT = 0x1100,
  BLOCK_SIZE = 32
};

static void
put_text (const Machine *machine, uint16_t offset, const char *text)
{
  memcpy (machine_at (machine, SCENE_DATA, offset), text, strlen (text) + 1);
}

static void
set (const Machine *machine, const char *key, const char *value)
{
  if (machine->api->set (machine->dos, key, value))
    g_error ("%s", machine->api->message (machine->dos));
}

static void
call (Machine *machine, DosplugRegisters given, const char *text)
{
  DosplugRegisters *r = &machine->r;

  given.ds = SCENE_DATA;
  given.es = given.es ? given.es : SCENE_DATA;
  given.ss = r->ss;
  given.sp = r->sp;
  given.cs = r->cs;
  given.ip = r->ip;
  given.dx = text ? FIRST_TEXT : given.dx;
  put_text (machine, FIRST_TEXT, text ? text : "");
  *r = given;
  machine_int (machine, 0x21);
  if (r->flags & 1)
    g_error ("call %04X failed with %04X", given.ax, r->ax);
}

#define CALL(text, ...) call (machine, (DosplugRegisters){ .ax = __VA_ARGS__ }, text)

void
scene_set_up (Machine *machine)
{
  static const char personality[]
      = "[personality]\nbase=msdos-7.10\nversion=7.11\n[quirks]\nfive-drives=on\n";
  g_autofree char *share = g_strconcat ("PUB=", machine->root, "/sub", NULL);

  machine->host.flags = 0;
  machine->streams[DOSPLUG_CONSOLE].open = true;
  machine_put_file (machine, "kid.com", "\xC3", 1);
  machine_put_file (machine, "long name 1", "0123456789", 10);
  machine_put_file (machine, "mine", personality, strlen (personality));
  machine_put_file (machine, "sub/f", "record", 6);
  if (machine_create (machine))
    g_error ("cannot create");
  set (machine, "share", "on");
  set (machine, "net-share", share);
  if (machine->api->mount (machine->dos, 'C', machine->root, NULL))
    g_error ("%s", machine->api->message (machine->dos));
}

static void
open_things (Machine *machine)
{
  CALL ("LONGNA~2", 0x4100);
  CALL ("LONGNA~1", 0x3D42);
  CALL (NULL, 0x3F00, .bx = 5, .cx = 3, .dx = SCENE_BUFFER);
  CALL (NULL, 0x5C00, .bx = 5, .dx = 8, .di = 2);
  put_text (machine, SECOND_TEXT, "\\\\SERVER\\PUB");
  CALL ("N:", 0x5F03, .bx = 4, .cx = 7, .si = FIRST_TEXT, .di = SECOND_TEXT);
  CALL ("N:F", 0x3D00);
  CALL (NULL, 0x1A00, .dx = SCENE_DTA);
  CALL ("*", 0x714E, .di = SCENE_BUFFER);
  CALL ("*.*", 0x4E00);
  CALL ("SUB", 0x3B00);
  put_text (machine, SCENE_FCB + 1, "F          ");
  CALL (NULL, 0x0F00, .dx = SCENE_FCB);
}

void
scene_play (Machine *machine)
{
  g_autofree char *rule = g_strconcat ("KID=", machine->root, "/mine", NULL);

  machine_put_file (machine, "long name 2", "", 0);
  set (machine, "dos-for", rule);
  set (machine, "country", "49");
  if (machine->api->start (machine->dos, NULL, "", &machine->r))
    g_error ("%s", machine->api->message (machine->dos));
  CALL (NULL, 0x4A00, .es = machine->r.ds, .bx = 0x1000);
  CALL ("KID.COM", 0x4B00, .bx = SCENE_BUFFER);
  open_things (machine);
  CALL (NULL, 0x2E01);
  CALL ("setup", 0x5E02, .bx = 1, .cx = 5, .si = FIRST_TEXT);
  g_byte_array_append (machine->streams[DOSPLUG_CONSOLE].input, (const uint8_t *) "ha", 2);
  put_text (machine, SCENE_LINE, "\x20");
  CALL (NULL, 0x0A00, .dx = SCENE_LINE);
}

void
scene_finish_line (Machine *machine)
{
  g_byte_array_append (machine->streams[DOSPLUG_CONSOLE].input, (const uint8_t *) "lf\r", 3);
  machine_return (machine);
}

GByteArray *
scene_pack_machine (const Machine *machine)
{
  static const uint8_t zeros[BLOCK_SIZE];
  GByteArray *image = g_byte_array_new ();

  g_byte_array_append (image, (const uint8_t *) &machine->r, sizeof machine->r);
  for (size_t block = 0; block < MACHINE_MEMORY / BLOCK_SIZE; block++)
    if (memcmp (machine->memory + block * BLOCK_SIZE, zeros, BLOCK_SIZE) != 0)
      {
        g_byte_array_append (image, (const uint8_t[]){ block & 0xFF, block >> 8 }, 2);
        g_byte_array_append (image, machine->memory + block * BLOCK_SIZE, BLOCK_SIZE);
      }
  return image;
}

void
scene_unpack_machine (Machine *machine, const uint8_t *bytes, size_t count)
{
  memcpy (&machine->r, bytes, sizeof machine->r);
  for (size_t at = sizeof machine->r; at < count; at += 2 + BLOCK_SIZE)
    memcpy (machine->memory + (size_t) (bytes[at] | bytes[at + 1] << 8) * BLOCK_SIZE,
            bytes + at + 2, BLOCK_SIZE);
}
