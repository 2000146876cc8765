/* Adds keys to the BIOS's ring and takes them out. The guest may have moved the ring. */
#include "hosts/run/io/key-buffer.h"

#include "hosts/run/registers.h"

enum
{
  DATA_HEAD = 0x1A,
  DATA_TAIL = 0x1C,
  DATA_KEYS = 0x1E,
  DATA_KEYS_END = 0x3E,
  DATA_START = 0x80,
  DATA_END = 0x82
};

static uint16_t
word_at (const uint8_t *data, uint16_t offset)
{
  return pair (data[offset + 1], data[offset]);
}

static void
set_word (uint8_t *data, uint16_t offset, uint16_t value)
{
  data[offset] = low (value);
  data[offset + 1] = high (value);
}

/* The value that follows the head's or the tail's. */
static uint16_t
next_of (const uint8_t *data, uint16_t pointer)
{
  const int next = word_at (data, pointer) + 2;

  return next < word_at (data, DATA_END) ? (uint16_t) next : word_at (data, DATA_START);
}

void
key_buffer_init (uint8_t *data)
{
  set_word (data, DATA_HEAD, DATA_KEYS);
  set_word (data, DATA_TAIL, DATA_KEYS);
  set_word (data, DATA_START, DATA_KEYS);
  set_word (data, DATA_END, DATA_KEYS_END);
}

gboolean
key_buffer_is_empty (const uint8_t *data)
{
  return word_at (data, DATA_HEAD) == word_at (data, DATA_TAIL);
}

gboolean
key_buffer_is_full (const uint8_t *data)
{
  return next_of (data, DATA_TAIL) == word_at (data, DATA_HEAD);
}

uint16_t
key_buffer_first (const uint8_t *data)
{
  return word_at (data, word_at (data, DATA_HEAD));
}

void
key_buffer_drop (uint8_t *data)
{
  set_word (data, DATA_HEAD, next_of (data, DATA_HEAD));
}

gboolean
key_buffer_add (uint8_t *data, uint16_t key)
{
  if (key_buffer_is_full (data))
    return FALSE;
  set_word (data, word_at (data, DATA_TAIL), key);
  set_word (data, DATA_TAIL, next_of (data, DATA_TAIL));
  return TRUE;
}
