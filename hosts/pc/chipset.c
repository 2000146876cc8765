/* Serves the I/O ports: the interrupt controllers, the A20 gate, the CMOS's memory sizes and the
 * display controller. Elsewhere there is no device, but the status bits that programs wait on do
 * change. */
#include "hosts/pc/chipset.h"

enum
{
  PORT_PIC = 0x20,
  PORT_PIC_MASK = 0x21,
  PORT_TIMER = 0x40,
  PORT_KEYBOARD = 0x60,
  PORT_SYSTEM = 0x61,
  PORT_KEYBOARD_CONTROL = 0x64,
  PORT_CMOS_INDEX = 0x70,
  PORT_CMOS = 0x71,
  PORT_FAST_A20 = 0x92,
  PORT_SECOND_PIC = 0xA0,
  PORT_SECOND_PIC_MASK = 0xA1,
  PORT_MONO_STATUS = 0x3BA,
  PORT_DISPLAY_DATA = 0x3D5,
  PORT_DISPLAY_MODE = 0x3D8,
  PORT_COLOUR_STATUS = 0x3DA,

  PIC_INITIALIZE = 0x10,
  PIC_NEEDS_MODE_WORD = 0x01,
  PIC_IS_SINGLE = 0x02,
  PIC_QUERY = 0x08,
  PIC_QUERY_SELECTS = 0x02,
  PIC_QUERY_IN_SERVICE = 0x01,
  PIC_END = 0x20,
  PIC_END_IS_SPECIFIC = 0x40,
  PIC_LINE = 0x07,

  /* Commands of the keyboard controller, whose output port has the gate. */
  READ_OUTPUT = 0xD0,
  WRITE_OUTPUT = 0xD1,
  CLOSE_A20 = 0xDD,
  OPEN_A20 = 0xDF,
  RESET_CPU = 0xFE,
  A20_BIT = 0x02,

  CMOS_INDEX_MASK = 0x7F,
  CMOS_STATUS_B = 0x0B,
  CMOS_24_HOURS = 0x02,
  CMOS_BASE_KIB = 0x15,
  CMOS_EXTENDED_KIB = 0x17,
  CMOS_EXTENDED_KIB_FOUND = 0x30,
  BASE_KIB = 640,
  EXTENDED_KIB = (PC_RAM - MEBIBYTE) / 1024
};

Chipset *
chipset_new (Pc *pc)
{
  Chipset *chipset = g_new (Chipset, 1);

  *chipset = (Chipset){
    .pc = pc,
    .pics
    = { { .first_vector = VECTOR_TIMER, .mask = 0xB8 }, { .first_vector = 0x70, .mask = 0x9D } },
  };
  return chipset;
}

/* ---- The A20 gate ---- */

gboolean
chipset_a20 (const Chipset *chipset)
{
  return (chipset->pc->address_mask & MEBIBYTE) != 0;
}

void
chipset_set_a20 (Chipset *chipset, gboolean open)
{
  Pc *pc = chipset->pc;

  if (!open == !chipset_a20 (chipset))
    return;
  pc->address_mask ^= MEBIBYTE;
  if (pc->cpu->set_a20)
    pc->cpu->set_a20 (open);
}

/* ---- The interrupt controllers. Only the first has devices. ---- */

/* An interrupt in service holds no other back, so a handler that forgets to end its interrupt still
 * gets the next. */
static uint8_t
lines_due (const Chipset *chipset)
{
  return chipset->pics[0].requested & (uint8_t) ~chipset->pics[0].mask;
}

static void
update_line (Chipset *chipset)
{
  Pc *pc = chipset->pc;

  pc->interrupt_due = lines_due (chipset) != 0;
  if (pc->cpu->set_interrupt_line)
    pc->cpu->set_interrupt_line (pc->interrupt_due);
}

void
chipset_raise (Chipset *chipset, Irq irq)
{
  chipset->pics[0].requested |= (uint8_t) (1U << irq);
  update_line (chipset);
}

uint8_t
chipset_acknowledge (Chipset *chipset)
{
  Pic *pic = &chipset->pics[0];
  const Irq irq = lines_due (chipset) & 1 << IRQ_TIMER ? IRQ_TIMER : IRQ_KEYBOARD;

  pic->requested &= (uint8_t) ~(1U << irq);
  pic->in_service |= (uint8_t) (1U << irq);
  update_line (chipset);
  return (uint8_t) (pic->first_vector + irq);
}

void
chipset_end_interrupt (Chipset *chipset, Irq irq)
{
  chipset->pics[0].in_service &= (uint8_t) ~(1U << irq);
}

gboolean
chipset_is_busy (const Chipset *chipset, Irq irq)
{
  return (chipset->pics[0].requested | chipset->pics[0].in_service) >> irq & 1;
}

static void
command_pic (Pic *pic, uint8_t command)
{
  if (command & PIC_INITIALIZE)
    *pic = (Pic){ .first_vector = pic->first_vector,
                  .vector_is_due = TRUE,
                  .words_due
                  = (uint8_t) (!(command & PIC_IS_SINGLE) + (command & PIC_NEEDS_MODE_WORD)) };
  else if (command & PIC_QUERY)
    {
      if (command & PIC_QUERY_SELECTS)
        pic->shows_in_service = command & PIC_QUERY_IN_SERVICE;
    }
  else if (command & PIC_END)
    pic->in_service &= (uint8_t) (command & PIC_END_IS_SPECIFIC ? ~(1U << (command & PIC_LINE))
                                                                : pic->in_service - 1U);
}

static void
set_up_pic (Pic *pic, uint8_t value)
{
  if (pic->vector_is_due)
    pic->first_vector = value & (uint8_t) ~PIC_LINE;
  else if (pic->words_due)
    pic->words_due--;
  else
    pic->mask = value;
  pic->vector_is_due = FALSE;
}

/* ---- The ports ---- */

static uint8_t
read_cmos (uint8_t index)
{
  const unsigned first = index - (index >= CMOS_EXTENDED_KIB_FOUND ? index & 1U : ~index & 1U);
  const uint16_t kib = first == CMOS_BASE_KIB ? BASE_KIB
                       : first == CMOS_EXTENDED_KIB || first == CMOS_EXTENDED_KIB_FOUND
                           ? EXTENDED_KIB
                           : 0;

  return index == CMOS_STATUS_B ? CMOS_24_HOURS : index == first ? low (kib) : high (kib);
}

static uint8_t
read_keyboard (Chipset *chipset)
{
  if (chipset->keyboard_command != READ_OUTPUT)
    return chipset->scan_code;
  chipset->keyboard_command = 0;
  return chipset_a20 (chipset) ? OPEN_A20 : CLOSE_A20;
}

static uint8_t
read_byte (Chipset *chipset, uint16_t port)
{
  const Pic *pic = &chipset->pics[port >= PORT_SECOND_PIC];

  switch (port)
    {
    case PORT_PIC:
    case PORT_SECOND_PIC:
      return pic->shows_in_service ? pic->in_service : pic->requested;
    case PORT_PIC_MASK:
    case PORT_SECOND_PIC_MASK:
      return pic->mask;
    case PORT_TIMER: /* counts down, low byte first */
      return (uint8_t) (-g_get_monotonic_time () >> (chipset->clock++ & 1) * 8);
    case PORT_KEYBOARD:
      return read_keyboard (chipset);
    case PORT_KEYBOARD_CONTROL: /* whether there is a byte to read */
      return chipset->keyboard_command == READ_OUTPUT;
    case PORT_CMOS:
      return read_cmos (chipset->cmos_index);
    case PORT_FAST_A20:
      return chipset_a20 (chipset) ? A20_BIT : 0;
    case PORT_DISPLAY_DATA:
      return chipset->display[chipset->display_index];
    case PORT_SYSTEM:
    case PORT_MONO_STATUS:
    case PORT_COLOUR_STATUS:
      return chipset->clock++;
    default:
      return UINT8_MAX;
    }
}

static void
command_keyboard (Chipset *chipset, uint8_t command)
{
  chipset->keyboard_command = command;
  if (command == OPEN_A20 || command == CLOSE_A20)
    chipset_set_a20 (chipset, command & A20_BIT);
  else if (command == RESET_CPU)
    {
      session_fail (chipset->pc->session, STATUS_FAILED, "the program reset the machine");
      chipset->pc->over = TRUE;
    }
}

static void
write_byte (Chipset *chipset, uint16_t port, uint8_t value)
{
  Pic *pic = &chipset->pics[port >= PORT_SECOND_PIC];

  switch (port)
    {
    case PORT_PIC:
    case PORT_SECOND_PIC:
      command_pic (pic, value);
      update_line (chipset);
      break;
    case PORT_PIC_MASK:
    case PORT_SECOND_PIC_MASK:
      set_up_pic (pic, value);
      update_line (chipset);
      break;
    case PORT_KEYBOARD:
      if (chipset->keyboard_command == WRITE_OUTPUT)
        chipset_set_a20 (chipset, value & A20_BIT);
      chipset->keyboard_command = 0;
      break;
    case PORT_KEYBOARD_CONTROL:
      command_keyboard (chipset, value);
      break;
    case PORT_CMOS_INDEX:
      chipset->cmos_index = value & CMOS_INDEX_MASK;
      break;
    case PORT_FAST_A20:
      chipset_set_a20 (chipset, value & A20_BIT);
      break;
    case PORT_DISPLAY:
      chipset->display_index = value % DISPLAY_REGISTERS;
      break;
    case PORT_DISPLAY_DATA:
      chipset->display[chipset->display_index] = value;
      break;
    case PORT_DISPLAY_MODE:
      chipset->display_mode = value;
      break;
    default:
      break;
    }
}

/* A wide access is one to each of several ports in a row. */
uint32_t
chipset_read_port (Chipset *chipset, uint16_t port, unsigned size)
{
  uint32_t value = 0;

  for (unsigned i = 0; i < size; i++)
    value |= (uint32_t) read_byte (chipset, (uint16_t) (port + i)) << i * 8;
  return value;
}

void
chipset_write_port (Chipset *chipset, uint16_t port, unsigned size, uint32_t value)
{
  for (unsigned i = 0; i < size; i++)
    write_byte (chipset, (uint16_t) (port + i), (uint8_t) (value >> i * 8));
}
