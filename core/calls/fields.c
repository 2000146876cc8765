/* Reads and sets the registers that the call table's fields name. */
#include "core/calls/fields.h"

static unsigned
word_index (RegisterName name)
{
  return name >= REG_al ? (name - REG_al) / 2 : name - REG_ax;
}

uint16_t
register_value (const Registers *r, RegisterName name)
{
  if (name == REG_none)
    return 0;

  const uint16_t word = r->words[word_index (name)];

  if (name < REG_al)
    return word;
  return (name - REG_al) % 2 ? word >> 8 : word & 0xFF;
}

void
register_set (Registers *r, RegisterName name, uint16_t value)
{
  if (name >= REG_al)
    ((uint8_t *) r->words)[name - REG_al] = (uint8_t) value;
  else if (name != REG_none)
    r->words[word_index (name)] = value;
}

static unsigned
register_bit (RegisterName name)
{
  return name == REG_none ? 0 : 1U << word_index (name);
}

uint16_t
fields_registers (const Field *fields)
{
  unsigned mask = 0;

  for (const Field *field = fields; field->kind != FIELD_END; field++)
    mask |= register_bit (field->a) | register_bit (field->b) | register_bit (field->c);
  return (uint16_t) mask;
}
