/* The built-in personalities. */
#include <string.h>

#include "core/calls/personality.h"

#define END (-1)
#define LIST(...) ((const int[]){ __VA_ARGS__, END })
#define NONE ((const int[]){ END })

#define DOS_2_QUIRKS                                                                               \
  QUIRK_OPEN_WITHOUT_SHARING, QUIRK_DEVICE_WITHOUT_ATTRIBUTE, QUIRK_NO_DIRECTORY_RENAME,           \
      QUIRK_EXEC_DESTROYS_REGISTERS, QUIRK_NO_PROGRAM_NAME, QUIRK_NO_CRITICAL_FAIL,                \
      QUIRK_SHORT_COUNTRY_INFO
#define DOS_5_QUIRKS                                                                               \
  QUIRK_NAMED_BLOCKS, QUIRK_FIXED_SWITCH_CHARACTER, QUIRK_VERSION_IN_PSP, QUIRK_UPPER_STRATEGIES

typedef struct
{
  const char *name, *title;
  uint8_t major, minor, oem;
  Generation generation;
  Layout layout;
  const int *quirks;
  const int *lacks; /* calls of its generation; a group takes its subfunctions with it */
} BuiltIn;

/* clang-format off */
static const BuiltIn built_in[] = {
  { "msdos-1.25", "MS-DOS 1.25", 1, 25, 0x00, DOS_1, LAYOUT_1,
    LIST (QUIRK_WHOLE_FAT_POINTER, QUIRK_NO_PROGRAM_NAME, QUIRK_NO_CRITICAL_FAIL,
          QUIRK_DEVICE_WITHOUT_ATTRIBUTE),
    NONE },
  { "dosplus-2.1", "DOS Plus 2.1", 2, 11, 0x00, DOS_2, LAYOUT_2,
    LIST (DOS_2_QUIRKS, QUIRK_FIXED_COUNTRY, QUIRK_FIVE_DRIVES, QUIRK_INERT_VERIFY,
          QUIRK_INERT_BREAK, QUIRK_STDIN_STAYS_OPEN),
    LIST (CALL_get_current_dpb, CALL_get_dpb, CALL_get_in_dos, CALL_switch_control,
          CALL_get_device_info, CALL_set_device_info, CALL_read_device_control,
          CALL_write_device_control, CALL_read_drive_control, CALL_write_drive_control,
          CALL_load_program, CALL_set_psp, CALL_get_process, CALL_get_lists, CALL_build_dpb,
          CALL_make_child_psp, CALL_allocation_control) },
  { "msdos-2.11", "MS-DOS 2.11", 2, 11, 0xFF, DOS_2, LAYOUT_2,
    LIST (DOS_2_QUIRKS, QUIRK_OLD_PATH_ERRORS, QUIRK_DEVICE_AVAILABILITY,
          QUIRK_LABEL_SEARCH_FINDS_FILES), NONE },
  { "msdos-3.30", "MS-DOS 3.30", 3, 30, 0x00, DOS_3, LAYOUT_3, NONE, NONE },
  { "msdos-4.00", "MS-DOS 4.00", 4, 0, 0xFF, DOS_4, LAYOUT_4, LIST (QUIRK_NAMED_BLOCKS), NONE },
  { "msdos-5.00", "MS-DOS 5.00", 5, 0, 0xFF, DOS_5, LAYOUT_4, LIST (DOS_5_QUIRKS), NONE },
  { "msdos-6.22", "MS-DOS 6.22", 6, 22, 0xFF, DOS_5, LAYOUT_4, LIST (DOS_5_QUIRKS), NONE },
  { "msdos-7.10", "MS-DOS 7.10", 7, 10, 0xFF, DOS_7, LAYOUT_4,
    LIST (DOS_5_QUIRKS, QUIRK_LONG_COMMAND_LINE), NONE },
};
/* clang-format on */

const QuirkInfo dos_quirks[QUIRK_COUNT] = {
#define QUIRK(id, name, evidence, meaning) { name, EVIDENCE_##evidence, meaning },
#include "core/calls/quirks.def"
#undef QUIRK
};

void
profile_set_call (Profile *profile, CallId id, bool on)
{
  profile->has_call[id] = on;
  if (dos_calls[id].row == ROW_GROUP)
    while (dos_calls[++id].row == ROW_SUBFUNCTION)
      profile->has_call[id] = on;
  else if (on)
    {
      while (dos_calls[id].row == ROW_SUBFUNCTION)
        id--;
      profile->has_call[id] = true;
    }
}

const char *
profile_name_at (uint32_t index)
{
  return index < G_N_ELEMENTS (built_in) ? built_in[index].name : NULL;
}

bool
profile_at (unsigned index, Profile *profile)
{
  if (index >= G_N_ELEMENTS (built_in))
    return false;

  const BuiltIn *from = &built_in[index];

  *profile = (Profile){ .title = from->title,
                        .major = from->major,
                        .minor = from->minor,
                        .oem = from->oem,
                        .layout = from->layout };
  g_strlcpy (profile->name, from->name, sizeof profile->name);
  for (int id = 0; id < CALL_COUNT; id++)
    profile->has_call[id] = dos_calls[id].generations & from->generation;
  for (const int *id = from->lacks; *id != END; id++)
    profile_set_call (profile, (CallId) *id, false);
  for (const int *quirk = from->quirks; *quirk != END; quirk++)
    profile->has_quirk[*quirk] = true;
  return true;
}

bool
profile_named (const char *name, Profile *profile)
{
  for (unsigned index = 0; index < G_N_ELEMENTS (built_in); index++)
    if (g_ascii_strcasecmp (name, built_in[index].name) == 0)
      return profile_at (index, profile);
  return false;
}

char *
profile_names (void)
{
  GString *names = g_string_new (built_in[0].name);

  for (unsigned index = 1; index < G_N_ELEMENTS (built_in); index++)
    g_string_append_printf (names, ", %s", built_in[index].name);
  return g_string_free (names, FALSE);
}

bool
profile_equal (const Profile *a, const Profile *b)
{
  return strcmp (a->name, b->name) == 0 && a->major == b->major && a->minor == b->minor
         && a->oem == b->oem && a->layout == b->layout
         && memcmp (a->has_call, b->has_call, sizeof a->has_call) == 0
         && memcmp (a->has_quirk, b->has_quirk, sizeof a->has_quirk) == 0;
}
