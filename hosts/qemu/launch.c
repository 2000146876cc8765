/* Starts QEMU with our option ROM and plugin, and with no disk, screen or network. */
#include "hosts/qemu/launch.h"

#include "hosts/common/status.h"
#include "hosts/remote/image.h"
#include "hosts/remote/supervisor.h"

#include <string.h>

#define PROGRAM "qemu-system-i386"
#define ADAPTER "hosts/qemu/.libs/qemu-adapter.so"

enum
{
  ROM_SIZE = 0x800 /* as in rom.asm */
};

const char *
qemu_lacks (void)
{
  return supervisor_lacks (PROGRAM, "the package qemu-system-x86", ADAPTER);
}

/* The BIOS runs a ROM only if its bytes add up to 0. */
static char *
lend_rom (GError **error)
{
  uint8_t rom[ROM_SIZE] = { 0 };

  memcpy (rom, guest_image, MIN (guest_image_size, ROM_SIZE - 1));
  for (size_t i = 0; i < ROM_SIZE - 1; i++)
    rom[ROM_SIZE - 1] -= rom[i];
  return supervisor_lend_data (rom, sizeof rom, error);
}

int
qemu_run (const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *rom = lend_rom (&error);
  g_autofree char *adapter = rom ? supervisor_lend_adapter (ADAPTER, &error) : NULL;
  const char *const argv[]
      = { PROGRAM,       "-nodefaults", "-no-user-config", "-no-reboot", "-nic",   "none",
          "-display",    "none",        "-machine",        "isapc",      "-accel", "tcg",
          "-m",          "16",          "-device",         "isa-vga",    "-rtc",   "base=localtime",
          "-option-rom", rom,           "-plugin",         adapter,      NULL };

  if (!adapter)
    return status_report (error);
  return supervisor_run (&(Emulator){ "QEMU", argv, .error_prefix = PROGRAM ": " }, options);
}
