/* Reads keys, lines and answers from standard input. */
#include "system/input.h"

#include "system/dos.h"
#include "system/output.h"
#include "system/text.h"

enum
{
  TYPED_SIZE = 128
};

bool
input_is_keyboard (void)
{
  return (dos_device (STANDARD_INPUT) & (DEVICE | DEVICE_NUL)) == DEVICE;
}

/* One byte at a time, so that what follows is left for the next program. DOSBox's NUL gives zeros.
 */
static uint16_t
read_byte (void)
{
  uint8_t byte = 0;
  uint16_t done;

  dos_read (STANDARD_INPUT, &byte, 1, &done);
  return done && (byte || !(dos_device (STANDARD_INPUT) & DEVICE_NUL)) ? byte : CTRL_Z;
}

uint16_t
input_key (void)
{
  if (!input_is_keyboard ())
    return read_byte ();
  int21 (0x0800, 0, 0, 0);
  if (LOW (cpu.ax))
    return LOW (cpu.ax);
  int21 (0x0700, 0, 0, 0);
  return KEY_EXTENDED | LOW (cpu.ax);
}

static bool
read_typed_line (char *text, uint16_t size)
{
  uint8_t typed[2 + TYPED_SIZE];

  typed[0] = (uint8_t) (size < TYPED_SIZE ? size : TYPED_SIZE);
  typed[1] = 0;
  int21 (0x0A00, 0, 0, OFFSET (typed));
  memcpy (text, typed + 2, typed[1]);
  text[typed[1]] = '\0';
  print ("\n");
  return *text != CTRL_Z;
}

bool
input_line (char *text, uint16_t size)
{
  uint16_t byte, length = 0;
  bool fits = true;

  if (input_is_keyboard ())
    return read_typed_line (text, size);
  while ((byte = read_byte ()) != '\n' && byte != CTRL_Z)
    if (length == size - 1)
      fits = false;
    else if (byte != '\r')
      text[length++] = (char) byte;
  text[length] = '\0';
  print ("%s\n", fits ? text : "");
  if (!fits)
    fail ("a line of input is longer than %u characters", size - 1U);
  return length || byte != CTRL_Z;
}

char
input_answer (const char *letters)
{
  char text[TYPED_SIZE];
  char letter;

  if (!input_line (text, sizeof text))
    return 'N';
  letter = to_upper (text[strspn (text, " \t")]);
  return is_one_of (letter, letters) ? letter : '\0';
}

void
input_pause (void)
{
  print ("Press any key to go on . . .");
  input_key ();
  print ("\n");
}

void
input_poll (void)
{
  if (input_is_keyboard ())
    int21 (0x0B00, 0, 0, 0);
}
