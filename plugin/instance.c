/* Creates, starts and destroys an instance, and converts the host's UTF-8 to the guest's code
 * page. */
#include "plugin/instance.h"

#include <string.h>

#include "core/process/launch.h"
#include "plugin/check.h"

DosplugStatus
instance_create (const DosplugHost *host, Dosplug **created)
{
  DosplugHost known = { 0 };

  if (!created)
    return DOSPLUG_ERROR_INVALID;
  *created = NULL;
  if (check_host (host, &known))
    return DOSPLUG_ERROR_INVALID;

  Dosplug *instance = g_new0 (Dosplug, 1);

  dos_init (&instance->dos, &known);
  instance->environment = g_ptr_array_new_with_free_func (g_free);
  instance->drivers = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (instance->environment, g_strdup ("COMSPEC=C:\\COMMAND.COM"));
  g_ptr_array_add (instance->environment, g_strdup ("PATH="));
  *created = instance;
  return DOSPLUG_OK;
}

void
instance_destroy (Dosplug *instance)
{
  if (!instance)
    return;
  dos_clear (&instance->dos);
  g_ptr_array_unref (instance->environment);
  g_ptr_array_unref (instance->drivers);
  g_free (instance->directory);
  g_free (instance->shell);
  g_free (instance->answer);
  g_free (instance);
}

DosplugStatus
instance_fail (Dosplug *instance, DosplugStatus status, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *valid = g_utf8_make_valid (message, -1);

  dos_set_message (&instance->dos, "%s", g_strdelimit (valid, "\r\n\033", '?'));
  return status;
}

const char *
instance_answer (Dosplug *instance, char *text)
{
  g_free (instance->answer);
  instance->answer = text;
  return text;
}

char *
instance_guest_text (Dosplug *instance, const char *what, const char *utf8)
{
  const Codepage *codepage = instance->dos.codepage;
  char *text = g_utf8_validate (utf8, -1, NULL) ? codepage_from_utf8 (codepage, utf8) : NULL;

  if (!text)
    instance_fail (instance, DOSPLUG_ERROR_INVALID,
                   "%s has a character that code page %u lacks: %s", what, codepage->number, utf8);
  return text;
}

/* Where drives lie within one another, the shortest path wins. */
const char *
instance_dos_path (Dosplug *instance, const char *os_path)
{
  g_autofree char *best = NULL;

  for (uint8_t drive = 0; drive < DRIVE_COUNT && os_path; drive++)
    {
      g_autofree char *path = drive_exists (&instance->dos, drive)
                                  ? fs_path_of_os_file (instance->dos.drives[drive].fs, os_path)
                                  : NULL;

      if (path && (!best || strlen (path) + ROOT_LENGTH < strlen (best)))
        {
          g_free (best);
          best = g_strdup_printf ("%c:\\%s", 'A' + drive, path);
        }
    }
  return instance_answer (instance, best ? codepage_to_utf8 (instance->dos.codepage, best) : NULL);
}

/* Keeps the converted text in `texts`. NULL stays NULL. */
static bool
convert (Dosplug *instance, GPtrArray *texts, const char *what, const char *utf8, const char **text)
{
  char *converted = utf8 ? instance_guest_text (instance, what, utf8) : NULL;

  if (converted)
    g_ptr_array_add (texts, converted);
  *text = converted;
  return converted || !utf8;
}

DosplugStatus
instance_start (Dosplug *instance, const char *program, const char *tail,
                DosplugRegisters *registers)
{
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) environment = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) drivers = g_ptr_array_new_with_free_func (g_free);
  Launch how = { .environment = environment,
                 .has_own_comspec = instance->has_own_comspec,
                 .room = instance->free_paragraphs };
  Registers first = { .changed = DOSPLUG_ALL_REGISTERS };
  const char *variable = NULL;

  if (instance->started || !registers)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "an instance starts once, and needs registers to fill");
  for (guint i = 0; i < instance->environment->len; i++)
    if (!convert (instance, environment, "the environment",
                  g_ptr_array_index (instance->environment, i), &variable))
      return DOSPLUG_ERROR_INVALID;
  for (guint i = 0; i < instance->drivers->len; i++)
    if (!convert (instance, drivers, "a driver's line", g_ptr_array_index (instance->drivers, i),
                  &variable))
      return DOSPLUG_ERROR_INVALID;
  g_ptr_array_add (drivers, NULL);
  how.drivers = (char *const *) drivers->pdata;
  if (!convert (instance, texts, "the command tail", tail ? tail : "", &how.tail)
      || !convert (instance, texts, "the shell's path", instance->shell, &how.shell)
      || !convert (instance, texts, "the directory", instance->directory, &how.directory))
    return DOSPLUG_ERROR_INVALID;
  if (!convert (instance, texts, "the program's name", program, &how.program))
    return DOSPLUG_ERROR_NOT_FOUND;

  const DosplugStatus status = launch (&instance->dos, &how, &first);

  instance->started = status == DOSPLUG_OK;
  if (instance->started)
    *registers = first.abi;
  return status;
}
