/* Encodes and decodes directory slots: short names, dates and the long names of Windows 95. */
#include <string.h>

#include "hostfs/fat/fat-drive.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/os/stamp.h"

enum
{
  ESCAPED_E5 = 0x05, /* stands for a first byte that would mean "deleted" */
  LOWER_STEM = 0x08,
  LOWER_EXTENSION = 0x10,

  ATTRIBUTE_BITS = 0x3F,
  LAST_PART = 0x40,
  PART_CHECKSUM = 13,
  PART_UNITS = 13
};

/* Where a part keeps its UTF-16 units. */
static const uint8_t unit_offsets[PART_UNITS] = { 1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30 };

Slot
slot_new (const char name[FS_NAME_SIZE], uint8_t attributes, FsStamp stamp, uint32_t cluster)
{
  Slot slot = { .attributes = attributes,
                .high_cluster = GUINT16_TO_LE ((uint16_t) (cluster >> 16)),
                .cluster = GUINT16_TO_LE ((uint16_t) cluster) };

  slot_set_name (&slot, name);
  slot_set_stamp (&slot, stamp);
  return slot;
}

uint32_t
slot_cluster (const Slot *slot, const FatVolume *volume)
{
  uint32_t high = volume->layout.bits == 32 ? GUINT16_FROM_LE (slot->high_cluster) : 0;

  return high << 16 | GUINT16_FROM_LE (slot->cluster);
}

void
slot_set_cluster (Slot *slot, const FatVolume *volume, uint32_t cluster)
{
  slot->cluster = GUINT16_TO_LE ((uint16_t) cluster);
  if (volume->layout.bits == 32)
    slot->high_cluster = GUINT16_TO_LE ((uint16_t) (cluster >> 16));
}

void
slot_set_name (Slot *slot, const char name[FS_NAME_SIZE])
{
  memcpy (slot->name, name, FS_NAME_SIZE);
  slot->letter_case &= SLOT_MOVING;
  if ((uint8_t) name[0] == SLOT_DELETED)
    slot->name[0] = ESCAPED_E5;
}

void
slot_get_name (const Slot *slot, char name[FS_NAME_SIZE])
{
  memcpy (name, slot->name, FS_NAME_SIZE);
  if (name[0] == ESCAPED_E5)
    name[0] = (char) SLOT_DELETED;
}

void
slot_set_stamp (Slot *slot, FsStamp stamp)
{
  stamp = stamp_resolve (stamp);
  slot->time = GUINT16_TO_LE ((uint16_t) stamp);
  slot->date = GUINT16_TO_LE ((uint16_t) (stamp >> 16));
}

FsStamp
slot_stamp (const Slot *slot)
{
  return (FsStamp) GUINT16_FROM_LE (slot->date) << 16 | GUINT16_FROM_LE (slot->time);
}

char *
slot_spell (const Slot *slot, const Codepage *codepage)
{
  char name[FS_NAME_SIZE], text[NAME_TEXT_SIZE];

  slot_get_name (slot, name);
  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    if (slot->letter_case & (i < NAME_BASE_SIZE ? LOWER_STEM : LOWER_EXTENSION))
      name[i] = g_ascii_tolower (name[i]);
  name_to_text (name, text);
  return codepage_to_utf8 (codepage, text);
}

/* ---- Long names ---- */

bool
slot_is_long_name (const Slot *slot)
{
  return (slot->attributes & ATTRIBUTE_BITS) == LONG_NAME_ATTRIBUTES;
}

static uint8_t
checksum (const Slot *slot)
{
  uint8_t sum = 0;

  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    sum = (uint8_t) ((sum << 7 | sum >> 1) + (uint8_t) slot->name[i]);
  return sum;
}

/* The parts are stored last first, and numbered from 1. */
unsigned
slot_encode_long_name (const Slot *slot, const char *utf8, Slot parts[LONG_NAME_SLOTS_MAX])
{
  glong length = 0;
  g_autofree gunichar2 *units = g_utf8_to_utf16 (utf8, -1, NULL, &length, NULL);
  unsigned count = (unsigned) MIN ((length + PART_UNITS - 1) / PART_UNITS, LONG_NAME_SLOTS_MAX);

  for (unsigned number = 1; number <= count; number++)
    {
      uint8_t *bytes = (uint8_t *) &parts[count - number];

      parts[count - number] = (Slot){ .attributes = LONG_NAME_ATTRIBUTES };
      bytes[0] = (uint8_t) (number == count ? number | LAST_PART : number);
      bytes[PART_CHECKSUM] = checksum (slot);
      for (unsigned i = 0; i < PART_UNITS; i++)
        {
          glong index = (uint16_t) ((number - 1) * PART_UNITS + i);
          uint16_t unit = index <= length ? units[index] : UINT16_MAX;

          bytes[unit_offsets[i]] = (uint8_t) unit;
          bytes[unit_offsets[i] + 1] = (uint8_t) (unit >> 8);
        }
    }
  return count;
}

char *
slot_decode_long_name (const Slot *slot, const Slot *parts, unsigned *count)
{
  gunichar2 units[LONG_NAME_SLOTS_MAX * PART_UNITS + 1] = { 0 };
  unsigned available = *count;

  *count = 0;
  for (unsigned number = 1; number <= available; number++)
    {
      const uint8_t *bytes = (const uint8_t *) &parts[available - number];

      if ((unsigned) (bytes[0] & ~LAST_PART) != number || bytes[PART_CHECKSUM] != checksum (slot))
        break;
      for (unsigned i = 0; i < PART_UNITS; i++)
        units[(number - 1) * PART_UNITS + i]
            = (gunichar2) (bytes[unit_offsets[i]] | bytes[unit_offsets[i] + 1] << 8);
      if (bytes[0] & LAST_PART)
        {
          *count = number;
          return units[0] ? g_utf16_to_utf8 (units, -1, NULL, NULL, NULL) : NULL;
        }
    }
  return NULL;
}
