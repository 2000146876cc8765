/* Starts QEMU with our option ROM and plugin, and with no disk, screen or network. */
#include "hosts/qemu/launch.h"

#include "hosts/common/status.h"
#include "hosts/remote/image.h"
#include "hosts/remote/supervisor.h"

#include <string.h>

#define PROGRAM "qemu-system-i386"
#define VERSION_MARK "QEMU emulator version "
#define ADAPTER "hosts/qemu/.libs/qemu-adapter.so"

enum
{
  ROM_SIZE = 0x800 /* as in rom.asm */
};

EmulatorProgram *
qemu_find (const char *host G_GNUC_UNUSED, const char *path, GError **error)
{
  g_autoptr (EmulatorProgram) program
      = emulator_has_adapter (ADAPTER, error) ? emulator_program_new (
            path ? path : PROGRAM, NULL, "the package qemu-system-x86", error)
                                              : NULL;
  const char *number = program ? strstr (program->answer, VERSION_MARK) : NULL;

  if (program && !number)
    status_set (error, STATUS_FAILED, "%s is not QEMU's system emulator", program->path);
  if (!number)
    return NULL;
  number += strlen (VERSION_MARK);
  program->version = g_strdup_printf ("QEMU %.*s", (int) strcspn (number, " \n"), number);
  program->is_recognised = TRUE;
  return g_steal_pointer (&program);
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
qemu_run (const EmulatorProgram *program, const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *rom = lend_rom (&error);
  g_autofree char *adapter = rom ? supervisor_lend_installed (ADAPTER, &error) : NULL;
  g_autofree char *name = g_path_get_basename (program->path);
  g_autofree char *mark = g_strconcat (name, ": ", NULL);
  const char *const argv[]
      = { program->path, "-nodefaults", "-no-user-config", "-no-reboot", "-nic",   "none",
          "-display",    "none",        "-machine",        "isapc",      "-accel", "tcg",
          "-m",          "16",          "-device",         "isa-vga",    "-rtc",   "base=localtime",
          "-option-rom", rom,           "-plugin",         adapter,      NULL };

  if (!adapter)
    return status_report (error);
  return supervisor_run (
      &(Emulator){ "QEMU", argv, .complaint_mark = mark,
                   .silence_hint
                   = "a script may have dropped our arguments, or its BIOS ran no option ROM",
                   .failure_hint
                   = "it may have been built without plugins, or have another plugin interface" },
      options);
}
