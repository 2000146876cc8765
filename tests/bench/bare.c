/* Runs a COM file on Unicorn as Debian ships it, with an interrupt handler that does nothing: the
 * floor under any DOS on that CPU. */
#include <stdint.h>
#include <stdio.h>
#include <unicorn/unicorn.h>

enum
{
  MEMORY = 0x100000,
  SEGMENT = 0x1000,
  ENTRY = 0x100
};

static void
on_interrupt (uc_engine *cpu, uint32_t vector, void *data)
{
  (void) cpu, (void) vector, (void) data;
}

int
main (int argc, char **argv)
{
  static const int segments[] = { UC_X86_REG_CS, UC_X86_REG_DS, UC_X86_REG_ES, UC_X86_REG_SS };
  static uint8_t code[0xFF00];
  const uint16_t segment = SEGMENT;
  FILE *file = argc == 2 ? fopen (argv[1], "rb") : NULL;
  uc_engine *cpu = NULL;
  uc_hook hook = 0;

  if (!file)
    return 2;

  const size_t size = fread (code, 1, sizeof code, file);

  fclose (file);
  if (uc_open (UC_ARCH_X86, UC_MODE_16, &cpu) || uc_mem_map (cpu, 0, MEMORY, UC_PROT_ALL)
      || uc_mem_write (cpu, SEGMENT * 16 + ENTRY, code, size)
      || uc_hook_add (cpu, &hook, UC_HOOK_INTR, (void *) on_interrupt, NULL, 1, 0))
    return 1;
  for (size_t i = 0; i < sizeof segments / sizeof *segments; i++)
    uc_reg_write (cpu, segments[i], &segment);
  return uc_emu_start (cpu, SEGMENT * 16 + ENTRY, MEMORY, 0, 0) != UC_ERR_OK;
}
