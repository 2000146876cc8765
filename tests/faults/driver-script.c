/* Holds the scripts that the harness for block drivers runs, and makes their calls. */
#include "tests/faults/driver-script.h"

#include <string.h>

enum
{
  DATA = 0x8000, /* the segment */
  DTA = 0x0100,
  EXEC_BLOCK = 0x0300,
  BUFFER_SIZE = 0x5000,
  FCB_SIZE = 37,
  CARRY = 0x0001,
  DRAWN_STEPS = 40
};

/* clang-format off */
#define STEP(...)            { .ax = __VA_ARGS__ }
#define NAMED(ax, name, ...) STEP (ax, .text = (name), __VA_ARGS__)
#define ON_FCB(ax, ...)      STEP (ax, .dx = SCRIPT_FCB, __VA_ARGS__)
#define NEW_FCB(ax, name)    ON_FCB (ax, .fcb = (name))
#define PLAIN(ax, name)      STEP (ax, .text = (name))
#define READ(handle, count)  STEP (0x3F00, .bx = (handle), .cx = (count), .dx = SCRIPT_BUFFER)
#define WRITE(handle, count) STEP (0x4000, .bx = (handle), .cx = (count), .dx = SCRIPT_BUFFER)
#define SEEK(handle, to)     STEP (0x4200, .bx = (handle), .dx = (to))
#define CLOSE(handle)        STEP (0x3E00, .bx = (handle))
#define MAKE(name, size)     PLAIN (0x3C00, name), WRITE (5, size), CLOSE (5)
#define OPEN_LONG(name, how) NAMED (0x716C, name, .bx = 2, .dx = (how), .si = SCRIPT_TEXT)
#define MAKE_LONG(name)      OPEN_LONG (name, 0x12), WRITE (5, 300), CLOSE (5)
#define FIVE(stem, ext)      MAKE (stem "1" ext, 10), MAKE (stem "2" ext, 600), MAKE (stem "3" ext, 10), \
                             MAKE (stem "4" ext, 10), MAKE (stem "5" ext, 10)
#define EXEC(ax, name)       NAMED (ax, name, .bx = EXEC_BLOCK)
#define STEPS(...)           (const Step[]){ __VA_ARGS__, { 0 } }

const Script script_set_up = { "set-up", STEPS (
  PLAIN (0x3900, "SUB"), PLAIN (0x3900, "SUB\\DEEP"), PLAIN (0x3900, "EMPTY"),
  MAKE ("KEEP.TXT", 3000), MAKE ("HOLE", 1500), MAKE ("OLD.TXT", 5000), MAKE ("SUB\\KID.COM", 9000),
  FIVE ("SUB\\A", ".TMP"), FIVE ("SUB\\B", ".DAT"), FIVE ("SUB\\C", ".TMP"), FIVE ("SUB\\D", ".TMP"),
  MAKE_LONG ("SUB\\A long name.text"), MAKE_LONG ("SUB\\DEEP\\Another long name.text"),
  MAKE ("HIDDEN", 20), NAMED (0x4301, "HIDDEN", .cx = 2), PLAIN (0x4100, "HOLE")) };

const Script scripts[] = {
  { "handles", STEPS (
    PLAIN (0x3C00, "SUB\\NEW"), WRITE (5, 100), WRITE (5, 4000), PLAIN (0x3D02, "OLD.TXT"),
    READ (6, 700), WRITE (6, 50), STEP (0x4202, .bx = 6), WRITE (6, 900), STEP (0x6800, .bx = 6),
    SEEK (5, 6000), WRITE (5, 1), SEEK (6, 1000), WRITE (6, 0), STEP (0x5701, .bx = 6, .dx = 0x2821),
    STEP (0x4500, .bx = 5), CLOSE (5), STEP (0x4600, .bx = 6, .cx = 7), CLOSE (7), CLOSE (6),
    PLAIN (0x3D00, "SUB\\NEW"), READ (5, 0x5000), CLOSE (5), STEP (0x0D00)) },
  { "replace", STEPS (
    MAKE ("OLD.$$$", 2500), PLAIN (0x4100, "OLD.TXT"), NAMED (0x5600, "OLD.$$$", .text2 = "OLD.TXT"),
    MAKE ("SUB\\B2.DAT", 30), PLAIN (0x3C00, "HIDDEN"), PLAIN (0x5B00, "KEEP.TXT"),
    PLAIN (0x5A00, "SUB\\"), CLOSE (5), NAMED (0x6C00, "SUB\\B3.DAT", .bx = 0x4002, .dx = 0x11, .si = SCRIPT_TEXT),
    WRITE (5, 700), CLOSE (5), NAMED (0x4301, "SUB\\B4.DAT", .cx = 1), PLAIN (0x4300, "SUB\\B4.DAT"),
    PLAIN (0x3D01, "SUB\\DEEP\\NUL"), CLOSE (5), NAMED (0x3C00, "LABEL", .cx = 8), CLOSE (5),
    NAMED (0x3C00, "SECOND", .cx = 8)) },
  { "directories", STEPS (
    PLAIN (0x3900, "SUB\\DEEP\\MORE"), PLAIN (0x3B00, "SUB\\DEEP"), STEP (0x4700, .si = SCRIPT_BUFFER),
    NAMED (0x5600, "\\OLD.TXT", .text2 = "MORE\\MOVED"), PLAIN (0x3A00, "MORE"), PLAIN (0x3A00, "\\EMPTY"),
    NAMED (0x5600, "MORE", .text2 = "LESS"), NAMED (0x4E00, "..\\*.*", .cx = 0x10), STEP (0x4F00),
    STEP (0x4F00), STEP (0x4F00), PLAIN (0x4E00, "..\\D5.*"), STEP (0x4F00), STEP (0x3600), STEP (0x1B00)) },
  { "fcbs", STEPS (
    NEW_FCB (0x1600, "FCB     DAT"), ON_FCB (0x1500), ON_FCB (0x2800, .cx = 2), ON_FCB (0x1000),
    NEW_FCB (0x0F00, "OLD     TXT"), ON_FCB (0x1400), ON_FCB (0x1500), ON_FCB (0x2100), ON_FCB (0x2200),
    ON_FCB (0x2700, .cx = 2), ON_FCB (0x1000), ON_FCB (0x1500), ON_FCB (0x1000),
    NEW_FCB (0x2300, "KEEP    TXT"), NEW_FCB (0x1100, "????????TXT"), ON_FCB (0x1200), ON_FCB (0x1200),
    NEW_FCB (0x1600, "LEFT    DAT"), ON_FCB (0x1500)) },
  { "wildcards", STEPS (
    PLAIN (0x3B00, "SUB"), NEW_FCB (0x1700, "????????DAT????????BAK"), NEW_FCB (0x1300, "A???????TMP"),
    NAMED (0x7141, "C*.tmp", .si = 1), NEW_FCB (0x1300, "????????TMP"), NEW_FCB (0x1300, "????????TMP")) },
  { "long-names", STEPS (
    PLAIN (0x7139, "SUB\\A long directory"), MAKE_LONG ("SUB\\A long directory\\With a long file in it"),
    NAMED (0x7156, "SUB\\A long name.text", .text2 = "SUB\\A name that is a good deal longer than it was.text"),
    NAMED (0x7156, "SUB\\DEEP", .text2 = "SUB\\A long directory\\Deeper"), PLAIN (0x713B, "SUB\\A long directory"),
    STEP (0x7147, .si = SCRIPT_BUFFER), NAMED (0x714E, "*", .cx = 0x10, .di = SCRIPT_BUFFER),
    STEP (0x714F, .bx = 1, .di = SCRIPT_BUFFER), STEP (0x714F, .bx = 1, .di = SCRIPT_BUFFER), STEP (0x71A1, .bx = 1),
    NAMED (0x7160, "Deeper\\ANOTHE~1.TEX", .cx = 2, .si = SCRIPT_TEXT, .di = SCRIPT_BUFFER),
    NAMED (0x7143, "With a long file in it", .bx = 3, .di = 0x2821),
    PLAIN (0x7141, "Deeper\\Another long name.text"), PLAIN (0x713A, "Deeper")) },
  { "programs", STEPS (
    PLAIN (0x3C00, "PARENT"), WRITE (5, 10), EXEC (0x4B00, "SUB\\KID.COM"), WRITE (5, 600),
    PLAIN (0x3C00, "SUB\\CHILD"), WRITE (6, 2000), NEW_FCB (0x1600, "CHILD   FCB"), ON_FCB (0x1500),
    PLAIN (0x4300, "KEEP.TXT"), STEP (0x4C03), STEP (0x4D00), EXEC (0x4B03, "SUB\\KID.COM"), WRITE (5, 10)) },
  { "console", STEPS (
    PLAIN (0x3C00, "OUT"), STEP (0x4600, .bx = 5, .cx = 1), PLAIN (0x0900, "a\tline\r\n$"),
    STEP (0x0200, .dx = 'x'), WRITE (1, 480), PLAIN (0x0900, "and one that goes on into the next sector\r\n$"),
    PLAIN (0x3D00, "OUT"), STEP (0x4600, .bx = 6), PLAIN (0x0A00, "P"), STEP (0x0800), STEP (0x0B00)) },
  { "sectors", STEPS (
    PLAIN (0x3D01, "OLD.TXT"), WRITE (5, 10), STEP (DRIVER_DRIVE, .bx = SCRIPT_BUFFER, .cx = 3, .vector = 0x25),
    STEP (DRIVER_DRIVE, .bx = SCRIPT_BUFFER, .cx = 3, .vector = 0x26), CLOSE (5)) },
  { NULL, NULL }
};

static const Step kinds[] = {
  PLAIN (0x3C00, ""), PLAIN (0x3C00, ""), PLAIN (0x3D02, ""), PLAIN (0x3D02, ""), PLAIN (0x5B00, ""),
  PLAIN (0x4100, ""), PLAIN (0x3900, ""), PLAIN (0x3A00, ""), PLAIN (0x3B00, ""), PLAIN (0x4300, ""),
  PLAIN (0x4E00, ""), NAMED (0x5600, "", .text2 = ""), OPEN_LONG ("", 0x11), PLAIN (0x7139, ""),
  NAMED (0x7156, "", .text2 = ""), NAMED (0x7141, "", .si = 1), NEW_FCB (0x1600, ""), NEW_FCB (0x0F00, ""),
  NEW_FCB (0x1300, ""), NEW_FCB (0x1700, ""), ON_FCB (0x1500), ON_FCB (0x1400), ON_FCB (0x1000),
  READ (5, 1), WRITE (5, 1), WRITE (5, 1), WRITE (5, 1), WRITE (5, 1), WRITE (5, 0), SEEK (5, 1), CLOSE (5),
  STEP (0x6800, .bx = 5), STEP (0x4202, .bx = 5)
};
static const char *const paths[] = {
  "\\OLD.TXT", "NEW", "\\SUB", "\\SUB\\B2.DAT", "\\SUB\\NEW", "\\SUB\\DEEP\\NEW", "\\EMPTY", "\\EMPTY\\NEW",
  "\\SUB\\A long name.text", "A new name that takes up some five slots of its directory", "\\SUB\\*2.*"
};
static const char *const fcb_names[] = {
  "OLD     TXTNEW        ", "NEW        OLD     TXT", "????????TMP????????DAT", "B???????DATE???????DAT"
};
/* clang-format on */

#define ANY(random, array) (array)[g_rand_int_range (random, 0, G_N_ELEMENTS (array))]

Step *
script_draw (GRand *random)
{
  Step *steps = g_new0 (Step, DRAWN_STEPS + 1);

  for (Step *step = steps; step < steps + DRAWN_STEPS; step++)
    {
      *step = ANY (random, kinds);
      step->text = step->text ? ANY (random, paths) : NULL;
      step->text2 = step->text2 ? ANY (random, paths) : NULL;
      step->fcb = step->fcb ? ANY (random, fcb_names) : NULL;
      if (step->bx == 5)
        step->bx += (uint16_t) g_rand_int_range (random, 0, 2);
      if (step->cx == 1)
        step->cx = (uint16_t) g_rand_int_range (random, 1, 3000);
      if (step->dx == 1)
        step->dx = (uint16_t) g_rand_int_range (random, 0, 6000);
    }
  return steps;
}

/* ---- Making the calls ---- */

static uint8_t *
data_at (const GuestDriver *driver, uint16_t offset)
{
  return machine_at (driver->machine, DATA, offset);
}

static DosplugResult
call (GuestDriver *driver, const Step *step)
{
  DosplugRegisters *r = &driver->machine->r;

  *r = (DosplugRegisters){ .ax = step->ax,
                           .bx = step->bx,
                           .cx = step->cx,
                           .dx = step->text && !step->dx ? SCRIPT_TEXT : step->dx,
                           .si = step->si,
                           .di = step->text2 ? SCRIPT_TEXT2 : step->di,
                           .ds = DATA,
                           .es = DATA,
                           .ss = r->ss,
                           .sp = r->sp,
                           .cs = r->cs,
                           .ip = r->ip };
  return guest_driver_play (driver,
                            machine_int (driver->machine, step->vector ? step->vector : 0x21));
}

void
script_begin (GuestDriver *driver)
{
  Machine *machine = driver->machine;

  machine->r.ax = 0x4A00;
  machine->r.bx = 0x1000;
  machine->r.es = machine->r.ds;
  machine_int (machine, 0x21);
  call (driver, &(Step){ .ax = 0x0E00, .dx = DRIVER_DRIVE });
  for (size_t i = 0; i < BUFFER_SIZE; i++)
    data_at (driver, SCRIPT_BUFFER)[i] = (uint8_t) ('A' + i % 53);
  guest_driver_hook_int24 (driver);
}

static void
put_arguments (GuestDriver *driver, const Step *step)
{
  uint8_t *fcb = data_at (driver, SCRIPT_FCB);

  call (driver, &(Step){ .ax = 0x1A00, .dx = DTA });
  memset (data_at (driver, SCRIPT_TEXT), 0, SCRIPT_TEXT2 - SCRIPT_TEXT);
  g_stpcpy ((char *) data_at (driver, SCRIPT_TEXT), step->text ? step->text : "");
  g_stpcpy ((char *) data_at (driver, SCRIPT_TEXT2), step->text2 ? step->text2 : "");
  memcpy (data_at (driver, EXEC_BLOCK),
          (const uint16_t[]){ step->ax == 0x4B03 ? DATA + SCRIPT_BUFFER / 16 : 0, 0 }, 4);
  if (!step->fcb)
    return;
  memset (fcb, 0, FCB_SIZE);
  memcpy (fcb + 1, step->fcb, 11);
  if (step->ax == 0x1700)
    memcpy (fcb + 17, step->fcb + 11, 11);
}

static uint32_t
hash_more (uint32_t hash, const uint8_t *bytes, size_t count)
{
  g_autoptr (GBytes) held = g_bytes_new_static (bytes, count);

  return hash * 31 + g_bytes_hash (held);
}

/* Where a search stands and which clusters a file has are DOS's own affair, and the date of an open
 * file is the OS's. */
static uint32_t
hash_results (const GuestDriver *driver, const Step *step)
{
  const uint8_t ah = (uint8_t) (step->ax >> 8);
  uint32_t hash = hash_more (0, data_at (driver, SCRIPT_TEXT), 0x40);

  if (ah == 0x4E || ah == 0x4F)
    return hash_more (hash, data_at (driver, DTA + 26), 17);
  if (ah == 0x11 || ah == 0x12)
    return hash_more (hash, data_at (driver, DTA), 13);
  if (ah == 0x14 || ah == 0x21 || ah == 0x27)
    return hash_more (hash, data_at (driver, DTA), 0x100);
  if (ah == 0x0F || ah == 0x23)
    return hash_more (hash_more (hash, data_at (driver, SCRIPT_FCB), 20),
                      data_at (driver, SCRIPT_FCB + 32), 5);
  if (step->ax == 0x4B00)
    return hash_more (hash, machine_at (driver->machine, driver->machine->r.cs, 0x100), 9000);
  return ah == 0x3F || ah == 0x47 || ah == 0x4B || ah == 0x71 || step->vector
             ? hash_more (hash, data_at (driver, SCRIPT_BUFFER), ah == 0x71 ? 0x200 : BUFFER_SIZE)
             : hash;
}

static bool
has_failed (const Step *step, const DosplugRegisters *r)
{
  const uint8_t ah = (uint8_t) (step->ax >> 8), al = (uint8_t) r->ax;

  if (step->dx == SCRIPT_FCB)
    return al == 0xFF || al == 1;
  return r->flags & CARRY || (ah == 0x36 && r->ax == 0xFFFF) || (ah == 0x1B && al == 0xFF);
}

bool
script_call (GuestDriver *driver, const Step *step, Answer *answer)
{
  DosplugRegisters *r = &driver->machine->r;

  put_arguments (driver, step);
  if (call (driver, step) == DOSPLUG_EXITED)
    return false;
  r->sp += step->vector ? 2 : 0; /* the flags that INT 25h and INT 26h leave */
  *answer = (Answer){ has_failed (step, r), 0, r->ax, r->cx, r->dx, hash_results (driver, step) };
  if (step->ax >> 8 == 0x4B)
    answer->dx = 0; /* the child's PSP */
  if (answer->failed)
    {
      call (driver, &(Step){ .ax = 0x5900 });
      answer->error = r->ax;
    }
  return true;
}
