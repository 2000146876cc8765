/* Runs CLS, CTTY and PAUSE. */
#include "commands/console.h"

#include "commands/commands.h"
#include "language/kept.h"
#include "language/redirection.h"
#include "language/words.h"
#include "system/input.h"
#include "system/output.h"
#include "system/resident.h"
#include "system/text.h"

enum
{
  BIOS_DATA = 0x40,
  BIOS_LAST_ROW = 0x84,
  USUAL_LAST_ROW = 24,
  LAST_TEXT_MODE = 3,
  MONOCHROME_MODE = 7,
  GREY_ON_BLACK = 0x07
};

void
command_pause (const char *tail)
{
  (void) tail;
  input_pause ();
}

static void
clear_by_bios (void)
{
  const uint8_t last_row = far_byte (BIOS_DATA, BIOS_LAST_ROW);
  uint16_t page;
  bool is_text_mode;

  int10 (0x0F00, 0, 0, 0);
  page = cpu.bx & 0xFF00U;
  is_text_mode = LOW (cpu.ax) <= LAST_TEXT_MODE || LOW (cpu.ax) == MONOCHROME_MODE;
  int10 (0x0600, is_text_mode ? GREY_ON_BLACK << 8 : 0, 0,
         (uint16_t) ((last_row ? last_row : USUAL_LAST_ROW) << 8 | (HIGH (cpu.ax) - 1)));
  int10 (0x0200, page, 0, 0);
}

static bool
has_ansi_driver (void)
{
  if (dos_major () < 4)
    return false;
  int2f (0x1A00, 0, 0, 0);
  return LOW (cpu.ax) == 0xFF;
}

/* The console may be a terminal, which wants the escape sequence, or a screen that only shows it.
 */
void
command_cls (const char *tail)
{
  parse_arguments (tail, 0, 0, "");
  print ("\033[2J");
  if (!(dos_device (STANDARD_OUTPUT) & DEVICE_SCREEN))
    return;
  print ("\033[H");
  if (!has_ansi_driver ())
    clear_by_bios ();
}

/* ---- CTTY ---- */

void
console_review (void)
{
  resident.is_attended = !kept.never_asks && dos_device (STANDARD_INPUT) & DEVICE_KEYBOARD;
  resident_write ();
}

void
console_restore (void)
{
  Handle handle;

  for (handle = STANDARD_INPUT; kept.has_ctty && handle <= STANDARD_ERROR; handle++)
    handle_put_back (handle, kept.first_handles[handle]);
  kept.has_ctty = false;
}

/* The first handles are set aside rather than closed, for they may be files that CON is not. */
static bool
move_to (const char *device)
{
  const Handle file = dos_open (device, OPEN_BOTH);
  const bool is_device = file != NO_HANDLE && dos_device (file);
  Handle handle;

  if (is_device)
    {
      redirection_undo ();
      console_restore ();
      for (handle = STANDARD_INPUT; handle <= STANDARD_ERROR; handle++)
        {
          handle_set_entry (handle, HANDLE_CLOSED);
          int21 (0x4600, (uint16_t) file, (uint16_t) handle, 0);
        }
      kept.has_ctty = true;
    }
  if (file != NO_HANDLE)
    dos_close (file);
  return is_device;
}

bool
console_start_on (const char *device)
{
  Handle handle;

  if (!move_to (device))
    return false;
  for (handle = STANDARD_INPUT; handle <= STANDARD_ERROR; handle++)
    {
      const uint8_t entry = handle_entry (handle);

      handle_set_entry (handle, kept.first_handles[handle]);
      handle_put_back (handle, entry);
      kept.first_handles[handle] = entry;
    }
  kept.has_ctty = false;
  return true;
}

void
command_ctty (const char *tail)
{
  const char *device = parse_arguments (tail, 1, 1, "")->first;

  redirection_undo ();
  if (kept.has_ctty && is_text (device, "CON"))
    console_restore ();
  else if (!move_to (device))
    fail ("%s: not a device", device);
  console_review ();
}
