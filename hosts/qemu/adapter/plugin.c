/* The adapter for QEMU: a plugin that QEMU calls at the stub's doorbell.
 *
 * The plugin interface gives no registers, so they always go through the stub's frame. What QEMU
 * exports besides makes the direct transport: its own memory access, and work on the CPU's thread.
 */
#include "hosts/external/adapter/own-dos.h"
#include "hosts/external/adapter/portable.h"
#include "hosts/qemu/adapter/booted-dos.h"
#include "hosts/qemu/adapter/plugin-api.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

enum
{
  PAGE_BYTES = 0x1000,
  PARAGRAPHS_PER_KIB = 64
};

int qemu_plugin_version;

static const uint8_t doorbell[] = { 0x0F, 0x1F, 0x84, 0x21, 0xD0 };

static struct
{
  void (*move) (uint64_t address, void *data, uint64_t count, bool writes);
  void *(*get_cpu) (int index);
  void (*run_on_cpu) (void *cpu, void (*work) (void *cpu, uintptr_t data), uintptr_t data);
} exported;

static uint8_t *ram;
static uint16_t stub_segment; /* 0 until its doorbell has been seen */
static gboolean is_direct;

/* ---- The direct transport ---- */

static void
read_memory (void *context G_GNUC_UNUSED, uint32_t address, void *data, uint32_t count)
{
  exported.move (address % MEGABYTE, data, count, false);
}

static void
write_memory (void *context G_GNUC_UNUSED, uint32_t address, const void *data, uint32_t count)
{
  /* Much of what DOS writes, such as the caller's FLAGS, is there already. */
  if (address + count > VIDEO_MEMORY || memcmp (ram + address, data, count) != 0)
    exported.move (address % MEGABYTE, (void *) data, count, true);
}

static void
tick_on_cpu (void *cpu G_GNUC_UNUSED, uintptr_t data G_GNUC_UNUSED)
{
  emulated_pc_tick_if_due ();
}

static void
request_tick (void)
{
  exported.run_on_cpu (exported.get_cpu (0), tick_on_cpu, 0);
}

/* ---- Callbacks ---- */

static void
on_start (uint16_t entry G_GNUC_UNUSED, DosplugRegisters *registers)
{
  if (emulated_pc.session)
    {
      session_fail (emulated_pc.session, STATUS_FAILED, "the program rebooted the machine");
      emulated_pc_end (NULL);
    }
  else if (own_dos_is_wanted ())
    booted_dos_start (registers);
  else
    emulated_pc_run ((uint16_t) (registers->ax * PARAGRAPHS_PER_KIB), registers);
}

static void
on_doorbell (unsigned cpu G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
  if (!emulated_pc.stub && !portable_attach (ram, stub_segment, on_start))
    process_exit (status_refuse ("cannot find QEMU's memory"));
  if (is_direct && !emulated_pc.transport.ram_is_current)
    {
      emulated_pc.transport.read = read_memory;
      emulated_pc.transport.write = write_memory;
      emulated_pc.transport.ram_is_current = TRUE;
      process.on_tick_due = request_tick;
    }
  portable_serve_doorbell ();
}

static void
on_block (unsigned cpu G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
  emulated_pc_tick_if_due ();
}

/* A CPU that halts may run no block again. */
static void
on_idle (QemuPluginId id G_GNUC_UNUSED, unsigned cpu G_GNUC_UNUSED)
{
  emulated_pc_tick ();
}

/* The stub's code ends where a page does. 0 if that address cannot be in it. */
static uint16_t
stub_segment_at (uint64_t address)
{
  uint64_t start = (address | (PAGE_BYTES - 1)) + 1 - STUB_CODE_SIZE;
  uint16_t segment = (uint16_t) (start / PARAGRAPH);

  return address >= start && address < VIDEO_MEMORY && (!stub_segment || segment == stub_segment)
             ? segment
             : 0;
}

static void
on_translation (QemuPluginId id G_GNUC_UNUSED, QemuBlock *block)
{
  if (!is_direct && ram)
    qemu_plugin_register_vcpu_tb_exec_cb (block, on_block, QEMU_CALLBACK_NO_REGISTERS, NULL);
  for (size_t i = 0, count = qemu_plugin_tb_n_insns (block); i < count; i++)
    {
      QemuInstruction *instruction = qemu_plugin_tb_get_insn (block, i);
      uint64_t address = qemu_plugin_insn_vaddr (instruction);
      uint8_t *code = stub_segment_at (address) ? qemu_plugin_insn_haddr (instruction) : NULL;

      /* Not by qemu_plugin_insn_data, whose arguments differ between versions. */
      if (!code || qemu_plugin_insn_size (instruction) != sizeof doorbell
          || memcmp (code, doorbell, sizeof doorbell) != 0)
        continue;
      ram = code - address;
      stub_segment = stub_segment_at (address);
      qemu_plugin_register_vcpu_insn_exec_cb (instruction, on_doorbell, QEMU_CALLBACK_NO_REGISTERS,
                                              NULL);
    }
}

static void
on_qemu_exit (QemuPluginId id G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
  emulated_pc_abandon ();
}

/* QEMU reads the version after loading us. Up to 8.2 it takes 1 at most. From 9.0, which brought
 * that function, it takes 2 at least. */
__attribute__ ((constructor)) static void
choose_version (void)
{
  qemu_plugin_version = dlsym (RTLD_DEFAULT, "qemu_plugin_read_register") ? 2 : 1;
}

int
qemu_plugin_install (QemuPluginId id, const void *info G_GNUC_UNUSED, int argc G_GNUC_UNUSED,
                     char **argv G_GNUC_UNUSED)
{
  if (!process_read_handover ())
    return -1;
  process_take_over ();
  exported.move = dlsym (RTLD_DEFAULT, "cpu_physical_memory_rw");
  exported.get_cpu = dlsym (RTLD_DEFAULT, "qemu_get_cpu");
  exported.run_on_cpu = dlsym (RTLD_DEFAULT, "async_run_on_cpu");
  is_direct = process_choose_direct (exported.move && exported.get_cpu && exported.run_on_cpu
                                         ? NULL
                                         : "this QEMU does not export its memory functions");
  qemu_plugin_register_vcpu_tb_trans_cb (id, on_translation);
  qemu_plugin_register_atexit_cb (id, on_qemu_exit, NULL);
  if (!is_direct)
    qemu_plugin_register_vcpu_idle_cb (id, on_idle);
  return 0;
}
