/* The binding extension, on two imitations of an emulator in the style of DOSBox. */
#include "dosplug-binding.h"

#include <criterion/criterion.h>
#include <string.h>

enum
{
  MEMORY_SIZE = 1 << 20,
  TRAP_CODE_SIZE = 4,
  STACK_SEGMENT = 0x9000,
  DATA_SEGMENT = 0x8000,
  CARRY = 1,
  AX = DOSPLUG_SLOT_AX,
  BX = DOSPLUG_SLOT_BX,
  DX = DOSPLUG_SLOT_DX,
  SP = DOSPLUG_SLOT_SP,
  DS = DOSPLUG_SLOT_DS,
  ES = DOSPLUG_SLOT_ES,
  SS = DOSPLUG_SLOT_SS,
  CS = DOSPLUG_SLOT_CS,
  IP = DOSPLUG_SLOT_IP
};

typedef struct
{
  uint8_t memory[MEMORY_SIZE];
  unsigned accesses[sizeof (uint64_t) + 1]; /* by width */
  uint16_t registers[DOSPLUG_SLOT_REGISTERS];
  uint32_t es_base;
  char output[16];
  DosplugHost host;
  Dosplug *dos;
  DosplugBinding *memory_binding, *slot_binding;
  DosplugFunction callback;
} Emulator;

static const DosplugApi *api;
static const DosplugBindingApi *bind;
static Emulator first, second;

/* ---- Accessors. Those of the first emulator have no context; the second's are its methods. ----
 */

static uint64_t
load (Emulator *emulator, uint64_t address, unsigned width)
{
  uint64_t value = 0;

  cr_assert (address % width == 0 && address < MEMORY_SIZE);
  emulator->accesses[width]++;
  while (width--)
    value = value << 8 | emulator->memory[address + width];
  return value;
}

static void
store (Emulator *emulator, uint64_t address, unsigned width, uint64_t value)
{
  cr_assert (address % width == 0 && address < MEMORY_SIZE);
  emulator->accesses[width]++;
  for (unsigned i = 0; i < width; i++, value >>= 8)
    emulator->memory[address + i] = (uint8_t) value;
}

static uint8_t
readb (uint32_t address)
{
  return (uint8_t) load (&first, address, 1);
}
static uint16_t
readw (uint32_t address)
{
  return (uint16_t) load (&first, address, 2);
}
static uint32_t
readd (uint32_t address)
{
  return (uint32_t) load (&first, address, 4);
}
static void
writeb (uint32_t address, uint8_t value)
{
  store (&first, address, 1, value);
}
static void
writew (uint32_t address, uint16_t value)
{
  store (&first, address, 2, value);
}
static void
writed (uint32_t address, uint32_t value)
{
  store (&first, address, 4, value);
}

/* A byte in a whole register, with rubbish above it. */
static uint64_t
get1 (Emulator *self, uint64_t address)
{
  return load (self, address, 1) | 0xABCD00;
}
static uint64_t
get8 (Emulator *self, uint64_t address)
{
  return load (self, address, 8);
}
static void
put1 (Emulator *self, uint64_t address, uint32_t value)
{
  store (self, address, 1, value);
}
static void
put8 (Emulator *self, uint64_t address, uint64_t value)
{
  store (self, address, 8, value);
}

#define F(function) ((DosplugFunction) (function))

static const DosplugAccessor plain_readers[]
    = { { F (readd), NULL, 4, 4, 4 }, { F (readb), NULL, 1, 4, 1 }, { F (readw), NULL, 2, 4, 2 } };
static const DosplugAccessor plain_writers[] = { { F (writeb), NULL, 1, 4, 1 },
                                                 { F (writew), NULL, 2, 4, 2 },
                                                 { F (writed), NULL, 4, 4, 4 } };
static const DosplugAccessor method_readers[]
    = { { F (get1), &second, 1, 8, 8 }, { F (get8), &second, 8, 8, 8 } };
static const DosplugAccessor method_writers[]
    = { { F (put1), &second, 1, 8, 4 }, { F (put8), &second, 8, 8, 8 } };

/* ---- The emulators ---- */

static int32_t
keep_output (void *context, DosplugStream stream, const void *data, uint32_t count)
{
  (void) stream;
  strncat (((Emulator *) context)->output, data, count);
  return (int32_t) count;
}

static DosplugSlot
slot_of (Emulator *emulator, uint8_t vector, uint8_t result_size)
{
  DosplugSlot slot
      = { .size = sizeof slot, .vector = vector, .result_size = result_size, .context = emulator };

  for (int i = 0; i < DOSPLUG_SLOT_REGISTERS; i++)
    slot.registers[i] = &emulator->registers[i];
  slot.bases[ES] = &emulator->es_base;
  return slot;
}

static void
use_slot (Emulator *emulator, const DosplugSlot *slot)
{
  bind->release (emulator->slot_binding);
  cr_assert_eq (bind->slot (emulator->dos, slot, &emulator->callback, &emulator->slot_binding),
                DOSPLUG_OK);
}

static void
boot (Emulator *emulator, const char *personality, const DosplugAccessor *readers,
      const DosplugAccessor *writers, uint32_t count)
{
  DosplugRegisters registers;
  DosplugSlot slot = slot_of (emulator, DOSPLUG_TRAP, 0);

  emulator->host = (DosplugHost){ .size = sizeof (DosplugHost),
                                  .flags = DOSPLUG_HOST_REDIRECT_STDOUT,
                                  .context = emulator,
                                  .first_segment = 0x100,
                                  .end_segment = DATA_SEGMENT,
                                  .write = keep_output,
                                  .trap_code = { 0xFE, 0x38, 0x7F, 0 },
                                  .trap_code_size = TRAP_CODE_SIZE };
  cr_assert_eq (
      bind->memory (&emulator->host, readers, count, writers, count, &emulator->memory_binding),
      DOSPLUG_OK);
  cr_assert_eq (api->create (&emulator->host, &emulator->dos), DOSPLUG_OK);
  cr_assert_eq (api->set (emulator->dos, "dos", personality), DOSPLUG_OK);
  cr_assert_eq (api->mount (emulator->dos, 'C', ".", "ro"), DOSPLUG_OK);
  cr_assert_eq (api->start (emulator->dos, NULL, "", &registers), DOSPLUG_OK);
  slot.registers[DOSPLUG_SLOT_FLAGS] = NULL;
  use_slot (emulator, &slot);
}

static void
set_up (void)
{
  api = dosplug_entry (DOSPLUG_ABI_VERSION);
  bind = api->extension (DOSPLUG_BINDING);
  cr_assert_not_null (bind);
  boot (&first, "msdos-4.00", plain_readers, plain_writers, 3);
  boot (&second, "msdos-5.00", method_readers, method_writers, 2);
}

static void
shut_down (Emulator *emulator)
{
  api->destroy (emulator->dos);
  bind->release (emulator->slot_binding);
  bind->release (emulator->memory_binding);
}

static void
tear_down (void)
{
  shut_down (&first);
  shut_down (&second);
}

/* Puts the CPU just past the trap code of INT 21h's stub. */
static void
enter_int21 (Emulator *emulator, uint16_t ax)
{
  emulator->registers[AX] = ax;
  emulator->registers[SS] = STACK_SEGMENT;
  emulator->registers[SP] = 0x100;
  emulator->registers[DS] = DATA_SEGMENT;
  emulator->registers[IP] = (uint16_t) (load (emulator, 0x21 * 4, 2) + TRAP_CODE_SIZE);
  emulator->registers[CS] = (uint16_t) load (emulator, 0x21 * 4 + 2, 2);
}

static uint16_t
int21 (Emulator *emulator, uint16_t ax)
{
  enter_int21 (emulator, ax);
  emulator->callback ();
  return emulator->registers[AX];
}

TestSuite (binding, .init = set_up, .fini = tear_down);

Test (binding, two_bare_slots_reach_two_instances)
{
  cr_assert_eq (int21 (&first, 0x3000), 4);
  cr_assert_eq (int21 (&second, 0x3000), 5);
  cr_assert_eq (first.registers[AX], 4);

  memcpy (first.memory + DATA_SEGMENT * 16 + 1, "the first$", 11);
  memcpy (second.memory + DATA_SEGMENT * 16 + 3, "the second$", 12);
  first.registers[DX] = 1;
  second.registers[DX] = 3;
  int21 (&first, 0x0900);
  int21 (&second, 0x0900);
  api->flush (first.dos);
  api->flush (second.dos);
  cr_assert_str_eq (first.output, "the first");
  cr_assert_str_eq (second.output, "the second");
}

Test (binding, a_segment_gets_its_base_and_the_frame_its_carry)
{
  store (&first, 0x60 * 4, 4, 0x12345678);
  int21 (&first, 0x3560);
  cr_assert (first.registers[ES] == 0x1234 && first.es_base == 0x12340
             && first.registers[BX] == 0x5678);
  cr_assert_eq (int21 (&first, 0x3E00), 6);
  cr_assert (first.memory[STACK_SEGMENT * 16 + first.registers[SP] + 4] & CARRY);
}

static uint64_t
attend (void *context, DosplugResult answer)
{
  cr_assert_eq (context, &first);
  return 0x1122334455667700 + answer;
}

Test (binding, results_of_each_size)
{
  DosplugSlot slot = slot_of (&first, 0x21, sizeof (uint8_t));

  slot.vector = 0x60;
  use_slot (&first, &slot);
  cr_assert_eq (((uint8_t (*) (void)) first.callback) (), DOSPLUG_NOT_MINE);

  slot = slot_of (&first, DOSPLUG_TRAP, sizeof (uint64_t));
  slot.attend = attend;
  use_slot (&first, &slot);
  enter_int21 (&first, 0x1900);
  cr_assert_eq (((uint64_t (*) (void)) first.callback) (), 0);
  enter_int21 (&first, 0x4C07);
  cr_assert_eq (((uint64_t (*) (void)) first.callback) (), 0x1122334455667700 + DOSPLUG_EXITED);
}

static void
round_trip (Emulator *emulator, uint32_t address, uint32_t count)
{
  static const char pattern[] = "abcdefghijklmnopqrstuvwxyz";
  uint8_t *there = emulator->memory + address;
  char back[sizeof pattern] = "";

  memset (there - 1, '.', sizeof pattern);
  memset (emulator->accesses, 0, sizeof emulator->accesses);
  emulator->host.write_memory (NULL, address, pattern, count);
  emulator->host.read_memory (NULL, address, back, count);
  cr_assert (there[-1] == '.' && there[count] == '.' && back[count] == '\0');
  cr_assert (memcmp (there, pattern, count) == 0 && memcmp (back, pattern, count) == 0);
}

Test (binding, accessors_of_several_widths)
{
  for (uint32_t offset = 0; offset < 8; offset++)
    for (uint32_t count = 0; count < 24; count++)
      {
        round_trip (&first, DATA_SEGMENT * 16 + offset, count);
        round_trip (&second, DATA_SEGMENT * 16 + offset, count);
      }
  round_trip (&first, DATA_SEGMENT * 16 + 1, 1 + 2 + 4 + 4 + 2);
  cr_assert (first.accesses[1] == 2 && first.accesses[2] == 4 && first.accesses[4] == 4);
  round_trip (&second, DATA_SEGMENT * 16 + 6, 2 + 16 + 1);
  cr_assert (second.accesses[1] == 6 && second.accesses[8] == 4);
}

Test (binding, bad_accessors_are_refused)
{
  static const DosplugAccessor bad[] = {
    { NULL, NULL, 1, 4, 1 },      { F (readw), NULL, 2, 4, 2 } /* no reader of bytes */,
    { F (readb), NULL, 3, 4, 4 }, { F (readb), NULL, 1, 2, 1 },
    { F (readb), NULL, 1, 4, 0 }, { F (readb), NULL, 200, 4, 8 },
  };
  DosplugHost host = { .size = sizeof host };
  DosplugBinding *binding;

  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
    {
      cr_assert_eq (bind->memory (&host, &bad[i], 1, plain_writers, 3, &binding),
                    DOSPLUG_ERROR_INVALID);
      cr_assert (!binding && !host.read_memory && !host.write_memory);
    }
}

Test (binding, bad_slots_are_refused)
{
  DosplugSlot slots[] = { slot_of (&first, DOSPLUG_TRAP, 3), slot_of (&first, DOSPLUG_TRAP, 0),
                          slot_of (&first, DOSPLUG_TRAP, 0), slot_of (&first, 0x21, 0) };
  DosplugFunction callback = NULL;
  DosplugBinding *binding;

  slots[1].size = sizeof (uint32_t);
  slots[2].registers[SP] = NULL;
  slots[3].registers[DOSPLUG_SLOT_FLAGS] = NULL;
  for (size_t i = 0; i < sizeof slots / sizeof *slots; i++)
    {
      cr_assert_eq (bind->slot (first.dos, &slots[i], &callback, &binding), DOSPLUG_ERROR_INVALID);
      cr_assert (!binding && !callback);
    }
}
