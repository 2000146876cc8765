/* Reads and changes the environment block. Programs may patch the block or replace it, so nothing
 * about it is remembered. */
#include "system/environment.h"

#include "system/dos.h"
#include "system/output.h"
#include "system/resident.h"
#include "system/text.h"

#define SIZE_MAXIMUM 0x7FF0U

enum
{
  MCB_OWNER = 1,
  MCB_SIZE = 3,
  END_SIZE = 2, /* zeros, for even an empty environment ends with two */
  GROWTH = 512
};

static uint16_t
block (void)
{
  return far_word (psp, PSP_ENVIRONMENT);
}

static uint16_t
capacity (void)
{
  const uint16_t paragraphs = block () ? far_word (block () - 1, MCB_SIZE) : 0;

  return paragraphs < SIZE_MAXIMUM / 16 ? paragraphs * 16 : SIZE_MAXIMUM;
}

char
environment_byte (uint16_t offset)
{
  return (char) (block () && offset < SIZE_MAXIMUM ? far_byte (block (), offset) : 0);
}

static uint16_t
next_variable (uint16_t offset)
{
  return offset + far_length (block (), offset) + 1;
}

uint16_t
environment_used (void)
{
  uint16_t offset = 0;

  while (environment_byte (offset))
    offset = next_variable (offset);
  return offset;
}

static void
end_at (uint16_t offset)
{
  far_set_byte (block (), offset, 0);
  if (offset + END_SIZE <= capacity ())
    far_set_word (block (), offset, 0);
}

bool
environment_resize (uint16_t size)
{
  const uint16_t old = block (), used = environment_used ();
  uint16_t segment;

  if (size > SIZE_MAXIMUM)
    size = SIZE_MAXIMUM;
  if (size < used + END_SIZE)
    size = used + END_SIZE;
  segment = dos_allocate ((size + 15U) / 16);
  if (!segment)
    return false;
  far_move (segment, 0, old, 0, used);
  far_set_word (psp, PSP_ENVIRONMENT, segment);
  end_at (used);
  if (old && far_word (old - 1, MCB_OWNER) == psp) /* DOS Plus lends a child its parent's */
    dos_free (old);
  return true;
}

uint16_t
environment_find (const char *name)
{
  const uint16_t segment = block ();
  uint16_t offset, i;

  for (offset = 0; environment_byte (offset); offset = next_variable (offset))
    {
      for (i = 0; name[i] && far_byte (segment, offset + i) == (uint8_t) to_upper (name[i]);)
        i++;
      if (!name[i] && far_byte (segment, offset + i) == '=')
        return offset + i + 1;
    }
  return 0;
}

bool
environment_append (char *to, uint16_t size, const char *name)
{
  const uint16_t value = environment_find (name), used = length_of (to);
  const uint16_t length = value ? far_length (block (), value) : 0;

  if (length >= size - used)
    return false;
  far_read (block (), value, to + used, length);
  to[used + length] = '\0';
  return true;
}

bool
environment_get (char *to, uint16_t size, const char *name)
{
  *to = '\0';
  return environment_append (to, size, name) && *to;
}

static void
add_at (uint16_t offset, const char *name, const char *value)
{
  for (; *name; name++)
    far_set_byte (block (), offset++, (uint8_t) to_upper (*name));
  far_set_byte (block (), offset++, '=');
  far_write (block (), offset, value, length_of (value) + 1);
  end_at (next_variable (offset));
}

void
environment_set (const char *name, const char *value, bool may_grow)
{
  const uint16_t old_value = environment_find (name), used = environment_used ();
  const uint16_t first = old_value ? old_value - length_of (name) - 1 : used;
  const uint16_t next = old_value ? next_variable (old_value) : used;
  const uint16_t others = used - (next - first);
  const uint16_t needed = others + length_of (name) + 1 + (value ? length_of (value) : 0) + 1 + 1;

  if (value && needed > capacity ()
      && !(may_grow && needed <= SIZE_MAXIMUM && environment_resize (needed + GROWTH)))
    fail ("the environment is full, so %s is unchanged", name);
  far_move (block (), first, block (), next, used - next);
  if (value)
    add_at (others, name, value);
  else if (old_value)
    end_at (others);
}

uint16_t
environment_print (uint16_t offset)
{
  char piece[128];
  uint16_t left = far_length (block (), offset);

  while (left)
    {
      const uint16_t count = left < sizeof piece ? left : sizeof piece;

      far_read (block (), offset, piece, count);
      print_bytes (piece, count);
      offset += count;
      left -= count;
    }
  print ("\n");
  return offset + 1;
}
