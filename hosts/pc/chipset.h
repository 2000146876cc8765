/* The chips of an AT that programs talk to directly. */
#ifndef HOSTS_PC_CHIPSET_H
#define HOSTS_PC_CHIPSET_H

#include "hosts/pc/pc.h"

typedef enum
{
  IRQ_TIMER = 0,
  IRQ_KEYBOARD = 1
} Irq;

/* Registers of the 6845 display controller. The last two are pairs, high byte first, in cells. */
enum
{
  DISPLAY_CURSOR_TOP = 0x0A,
  DISPLAY_START = 0x0C,
  DISPLAY_CURSOR = 0x0E,
  DISPLAY_REGISTERS = 0x20,
  PORT_DISPLAY = 0x3D4,
  DISPLAY_MODE_BLINKS = 0x20
};

/* An 8259 interrupt controller. */
typedef struct
{
  uint8_t first_vector, mask, requested, in_service;
  uint8_t words_due; /* of its initialization */
  gboolean vector_is_due, shows_in_service;
} Pic;

struct Chipset
{
  Pc *pc;
  Pic pics[2];
  uint8_t keyboard_command, scan_code;
  uint8_t cmos_index;
  uint8_t display_index, display[DISPLAY_REGISTERS], display_mode;
  uint8_t clock; /* makes status bits change */
};

/* Free it with g_free. */
Chipset *chipset_new (Pc *pc);

void chipset_set_a20 (Chipset *chipset, gboolean open);
gboolean chipset_a20 (const Chipset *chipset);

void chipset_raise (Chipset *chipset, Irq irq);
void chipset_end_interrupt (Chipset *chipset, Irq irq);
/* Whether the last interrupt on that line is still waiting or in service. */
gboolean chipset_is_busy (const Chipset *chipset, Irq irq);
/* The vector of the hardware interrupt that is due, which is now in service. */
uint8_t chipset_acknowledge (Chipset *chipset);

uint32_t chipset_read_port (Chipset *chipset, uint16_t port, unsigned size);
void chipset_write_port (Chipset *chipset, uint16_t port, unsigned size, uint32_t value);

#endif
