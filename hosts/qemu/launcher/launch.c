/* Starts QEMU with our plugin, and with no screen or network. It boots our option ROM, or a DOS. */
#include "hosts/qemu/launcher/launch.h"

#include "hosts/external/launcher/emulator-run.h"
#include "hosts/external/launcher/guest-image.h"
#include "hosts/external/launcher/passed-file.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/qemu/launcher/boot.h"
#include "hosts/run/options/status.h"

#include <string.h>

#define PROGRAM "qemu-system-i386"
#define VERSION_MARK "QEMU emulator version "
#define ADAPTER "hosts/qemu/.libs/qemu-adapter.so"

enum
{
  ROM_SIZE = 0x800, /* as in rom.asm */
  BOOT_SECONDS = 20
};

EmulatorProgram *
qemu_find (const char *host G_GNUC_UNUSED, const char *path, GError **error)
{
  g_autoptr (EmulatorProgram) program
      = emulator_program_has_adapter (ADAPTER, error) ? emulator_program_new (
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
pass_rom (GError **error)
{
  uint8_t rom[ROM_SIZE] = { 0 };

  memcpy (rom, guest_image, MIN (guest_image_size, ROM_SIZE - 1));
  for (size_t i = 0; i < ROM_SIZE - 1; i++)
    rom[ROM_SIZE - 1] -= rom[i];
  return passed_file_from_data (rom, sizeof rom, error);
}

/* `argv` has what QEMU is to boot. */
static int
run_emulator (const EmulatorProgram *program, GStrvBuilder *argv, Emulator emulator,
              const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *adapter = passed_file_installed (ADAPTER, &error);
  g_autofree char *name = g_path_get_basename (program->path);
  g_autofree char *prefix = g_strconcat (name, ": ", NULL);
  g_auto (GStrv) words = NULL;

  if (!adapter)
    return status_report (error);
  g_strv_builder_add_many (argv, "-plugin", adapter, NULL);
  words = g_strv_builder_end (argv);
  emulator.name = "QEMU";
  emulator.argv = (const char *const *) words;
  emulator.fatal_prefix = prefix;
  emulator.failure_hint
      = "it may have been built without plugins, or have another plugin interface";
  return emulator_run (&emulator, options);
}

static int
run_on_library (const EmulatorProgram *program, GStrvBuilder *argv, const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *rom = pass_rom (&error);
  const Emulator emulator
      = { .silence_hint
          = "a script may have dropped our arguments, or its BIOS ran no option ROM" };

  if (!rom)
    return status_report (error);
  g_strv_builder_add_many (argv, "-option-rom", rom, NULL);
  return run_emulator (program, argv, emulator, options);
}

static int
finish_boot (void *boot, int status)
{
  return boot_finish (boot, status);
}

static int
run_on_booted_dos (const EmulatorProgram *program, GStrvBuilder *argv, const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Boot) boot = boot_new (options, &error);
  const Variable env[] = { { BOOT_OUTPUT_COPY_VARIABLE, boot ? boot_output_copy (boot) : NULL },
                           { BOOT_PROCESS_VARIABLE, boot ? boot_process (boot) : NULL },
                           { NULL, NULL } };
  const Emulator emulator
      = { .env = env,
          .boot_seconds = BOOT_SECONDS,
          .silence_hint = "the image may not boot a DOS, or its CONFIG.SYS waits for a key",
          .finish = finish_boot,
          .context = boot };

  if (!boot)
    return status_report (error);
  boot_add_arguments (boot, argv);
  return run_emulator (program, argv, emulator, boot_options (boot));
}

int
qemu_run (const EmulatorProgram *program, const RunOptions *options)
{
  g_autoptr (GStrvBuilder) argv = g_strv_builder_new ();

  g_strv_builder_add_many (argv, program->path, "-nodefaults", "-no-user-config", "-no-reboot",
                           "-nic", "none", "-display", "none", "-machine", "isapc", "-accel", "tcg",
                           "-m", "16", "-device", "isa-vga", "-rtc", "base=localtime", NULL);
  return run_options_boot_image (options) ? run_on_booted_dos (program, argv, options)
                                          : run_on_library (program, argv, options);
}
