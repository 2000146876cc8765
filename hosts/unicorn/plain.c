/* Implements engine.h through Unicorn's public interface alone. It has no protected mode: a hook
 * gets no error code there, and cannot tell INT 0Dh from a fault. */
#include "hosts/unicorn/engine.h"

#include <glib.h>
#include <signal.h>

enum
{
  MEBIBYTE = 0x100000,
  HIGH_SIZE = 0x10000, /* FFFF:0010 and above */
  CR0_PROTECTED = 0x01,
  VECTOR_DIVIDE = 0x00,
  VECTOR_INVALID_OPCODE = 0x06,
  VECTOR_INVALID_TSS = 0x0A,
  VECTOR_PROTECTION = 0x0D
};

#define NOWHERE UINT32_MAX /* an address that the guest never reaches */

const bool engine_is_tuned = false;

static struct
{
  uc_engine *uc;
  const EngineBus *bus;
  uc_context *faultless;
  uint32_t high_address; /* where the 64 KiB above the first MiB are, by the A20 gate */
  bool line_is_raised;
  volatile sig_atomic_t stop_wanted;
  EngineStop stop;
} engine;

static void
stop_for (EngineStop stop)
{
  engine.stop = stop;
  uc_emu_stop (engine.uc);
}

/* ---- Registers ---- */

/* In the order of DosplugRegisters' fields and of their bits. */
static const int register_ids[] = {
  UC_X86_REG_AX, UC_X86_REG_BX, UC_X86_REG_CX, UC_X86_REG_DX,    UC_X86_REG_SI,
  UC_X86_REG_DI, UC_X86_REG_BP, UC_X86_REG_SP, UC_X86_REG_DS,    UC_X86_REG_ES,
  UC_X86_REG_SS, UC_X86_REG_CS, UC_X86_REG_IP, UC_X86_REG_FLAGS,
};

typedef struct
{
  int count;
  int ids[G_N_ELEMENTS (register_ids)];
  void *values[G_N_ELEMENTS (register_ids)];
} Batch;

static inline void
make_batch (Batch *batch, const DosplugRegisters *registers, unsigned mask)
{
  for (batch->count = 0; mask; mask &= mask - 1, batch->count++)
    {
      int index = __builtin_ctz (mask);

      batch->ids[batch->count] = register_ids[index];
      batch->values[batch->count] = (char *) registers + (size_t) index * sizeof (uint16_t);
    }
}

static void
fetch (DosplugRegisters *registers, unsigned mask)
{
  Batch batch;

  make_batch (&batch, registers, mask);
  if (batch.count)
    uc_reg_read_batch (engine.uc, batch.ids, batch.values, batch.count);
  registers->missing &= (uint16_t) ~mask;
}

void
engine_fetch (DosplugRegisters *registers, const uint16_t *reads)
{
  *registers = (DosplugRegisters){ .missing = DOSPLUG_ALL_REGISTERS };
  fetch (registers, DOSPLUG_AX);
  fetch (registers,
         registers->missing & (reads ? reads[registers->ax >> 8] : DOSPLUG_ALL_REGISTERS));
}

void
engine_fetch_missing (DosplugRegisters *registers)
{
  fetch (registers, registers->missing);
}

void
engine_store (const DosplugRegisters *registers)
{
  Batch batch;

  make_batch (&batch, registers, registers->changed);
  if (batch.count)
    uc_reg_write_batch (engine.uc, batch.ids, batch.values, batch.count);
}

bool
engine_is_protected (void)
{
  uint32_t cr0 = 0;

  uc_reg_read (engine.uc, UC_X86_REG_CR0, &cr0);
  return cr0 & CR0_PROTECTED;
}

/* ---- Interrupts ---- */

/* Unicorn never learns that a fault has been delivered, and would take the next one for a double
 * fault. Only a saved context can make it forget, so the registers are carried over into one. */
static void
forget_fault (void)
{
  static const int kept[] = {
    UC_X86_REG_EAX,    UC_X86_REG_EBX,   UC_X86_REG_ECX, UC_X86_REG_EDX, UC_X86_REG_ESI,
    UC_X86_REG_EDI,    UC_X86_REG_EBP,   UC_X86_REG_ESP, UC_X86_REG_DS,  UC_X86_REG_ES,
    UC_X86_REG_FS,     UC_X86_REG_GS,    UC_X86_REG_SS,  UC_X86_REG_CS,  UC_X86_REG_EIP,
    UC_X86_REG_EFLAGS, UC_X86_REG_FP0,   UC_X86_REG_FP1, UC_X86_REG_FP2, UC_X86_REG_FP3,
    UC_X86_REG_FP4,    UC_X86_REG_FP5,   UC_X86_REG_FP6, UC_X86_REG_FP7, UC_X86_REG_FPCW,
    UC_X86_REG_FPSW,   UC_X86_REG_FPTAG,
  };
  uint64_t values[G_N_ELEMENTS (kept)][2];

  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    uc_reg_read (engine.uc, kept[i], values[i]);
  uc_context_restore (engine.uc, engine.faultless);
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    uc_reg_write (engine.uc, kept[i], values[i]);
}

static void
on_interrupt (uc_engine *uc G_GNUC_UNUSED, uint32_t vector, void *context G_GNUC_UNUSED)
{
  if (engine_is_protected ())
    {
      stop_for (ENGINE_NO_PROTECTED_MODE);
      return;
    }
  if (vector == VECTOR_DIVIDE || (vector >= VECTOR_INVALID_TSS && vector <= VECTOR_PROTECTION))
    forget_fault ();
  engine.bus->interrupt (engine.bus->context, (uint8_t) vector);
}

void
engine_set_interrupt_line (bool raised)
{
  engine.line_is_raised = raised;
}

/* uc_emu_stop would leave a block in the middle, and later run the block again from its start. */
void
engine_stop (void)
{
  engine.stop_wanted = true;
}

static void
on_block (uc_engine *uc, uint64_t address, uint32_t size G_GNUC_UNUSED, void *context G_GNUC_UNUSED)
{
  uint16_t flags = 0;

  if (engine.stop_wanted)
    stop_for (ENGINE_STOPPED);
  else if (engine.line_is_raised && uc_reg_read (uc, UC_X86_REG_FLAGS, &flags) == UC_ERR_OK
           && engine.bus->may_interrupt (engine.bus->context, (uint32_t) address, flags))
    stop_for (ENGINE_INTERRUPT_DUE);
}

/* ---- Memory ---- */

void
engine_drop_code (uint32_t address, uint32_t count)
{
  const uint64_t end = (uint64_t) address + count;

  /* Unicorn looks only the first address up, so a range must keep to one mapping. */
  if (address < MEBIBYTE && count)
    uc_ctl_remove_cache (engine.uc, (uint64_t) address, (uint64_t) MIN (end, MEBIBYTE));
}

void
engine_set_a20 (bool open)
{
  engine.high_address = open ? MEBIBYTE : 0;
}

/* Were the first 64 KiB just mapped twice, a store through one mapping would not drop code that
 * was translated from the other. */
static uint64_t
on_high_read (uc_engine *uc G_GNUC_UNUSED, uint64_t offset, unsigned size,
              void *context G_GNUC_UNUSED)
{
  uint64_t value = 0;

  while (size--)
    value = value << 8 | engine.bus->memory[engine.high_address + offset + size];
  return value;
}

static void
on_high_write (uc_engine *uc G_GNUC_UNUSED, uint64_t offset, unsigned size, uint64_t value,
               void *context G_GNUC_UNUSED)
{
  const uint32_t address = engine.high_address + (uint32_t) offset;

  for (unsigned i = 0; i < size; i++, value >>= 8)
    engine.bus->memory[address + i] = (uint8_t) value;
  engine_drop_code (address, size);
}

static void
on_unused_write (uc_engine *uc G_GNUC_UNUSED, uc_mem_type type G_GNUC_UNUSED,
                 uint64_t address G_GNUC_UNUSED, int size G_GNUC_UNUSED,
                 int64_t value G_GNUC_UNUSED, void *context G_GNUC_UNUSED)
{
}

/* After one store to a page, 2.1.0 and 2.1.1 stop watching it even if it holds code, and then run
 * stale code. They go on watching while there is any hook for writes. */
static bool
stops_watching_code (void)
{
  const unsigned release = uc_version (NULL, NULL) >> 8;

  return release == 0x020100 || release == 0x020101;
}

/* ---- The run ---- */

static uc_err
map_memory (uc_engine *uc, const EngineBus *bus)
{
  const uint32_t extended = MEBIBYTE + HIGH_SIZE;
  uc_err error = uc_mem_map_ptr (uc, 0, MEBIBYTE, UC_PROT_ALL, bus->memory);

  if (!error)
    error = uc_mmio_map (uc, MEBIBYTE, HIGH_SIZE, on_high_read, NULL, on_high_write, NULL);
  if (!error)
    error = uc_mem_protect (uc, MEBIBYTE, HIGH_SIZE, UC_PROT_ALL);
  return error ? error
               : uc_mem_map_ptr (uc, extended, bus->memory_size - extended, UC_PROT_ALL,
                                 bus->memory + extended);
}

uc_err
engine_attach (uc_engine *uc, const EngineBus *bus)
{
  uc_hook hook;
  uc_err error = map_memory (uc, bus);

  engine.uc = uc;
  engine.bus = bus;
  if (!error)
    error = uc_hook_add (uc, &hook, UC_HOOK_INTR, on_interrupt, NULL, 1, 0);
  if (!error)
    error = uc_hook_add (uc, &hook, UC_HOOK_BLOCK, on_block, NULL, 1, 0);
  if (!error && stops_watching_code ())
    error = uc_hook_add (uc, &hook, UC_HOOK_MEM_WRITE, on_unused_write, NULL, NOWHERE, NOWHERE);
  if (!error)
    error = uc_context_alloc (uc, &engine.faultless);
  return error ? error : uc_context_save (uc, engine.faultless);
}

void
engine_detach (void)
{
  g_clear_pointer (&engine.faultless, uc_context_free);
}

EngineStop
engine_run (void)
{
  DosplugRegisters start = { 0 };
  uc_err error;

  fetch (&start, DOSPLUG_CS | DOSPLUG_IP);
  engine.stop = ENGINE_HALTED;
  error = uc_emu_start (engine.uc, ((uint64_t) start.cs << 4) + start.ip, NOWHERE, 0, 0);
  engine.stop_wanted = false;
  if (engine_is_protected ())
    return ENGINE_NO_PROTECTED_MODE;
  if (error != UC_ERR_INSN_INVALID)
    return error ? ENGINE_BEYOND_MEMORY : engine.stop;
  engine.bus->interrupt (engine.bus->context, VECTOR_INVALID_OPCODE);
  return ENGINE_STOPPED;
}
