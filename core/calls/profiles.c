/* Defines the built-in personalities, and finds them by name. */
#include <string.h>

#include "core/calls/personality.h"

#define END (-1)
#define LIST(...) ((const int[]){ __VA_ARGS__, END })

/* It starts as its base, if it has one. A generation replaces the base's calls. */
typedef struct
{
  const char *name, *title, *basis, *base;
  uint8_t major, minor, oem, revision;
  unsigned generation;
  Layout layout;
  const int *quirks, *drops;
  const int *calls, *lacks; /* a group takes its subfunctions with it */
} BuiltIn;

/* What every DOS before 3.0 has. */
#define OLD_QUIRKS QUIRK_DEVICE_WITHOUT_ATTRIBUTE, QUIRK_NO_PROGRAM_NAME, QUIRK_NO_CRITICAL_FAIL
#define DOS_2_QUIRKS                                                                               \
  OLD_QUIRKS, QUIRK_OPEN_WITHOUT_SHARING, QUIRK_NO_DIRECTORY_RENAME,                               \
      QUIRK_EXEC_DESTROYS_REGISTERS, QUIRK_SHORT_COUNTRY_INFO, QUIRK_COUNTRY_KEEPS_BX,             \
      QUIRK_SINGLE_SEPARATORS, QUIRK_FOUND_NAMES_END_AT_BLANK, QUIRK_WILD_NEW_NAME,                \
      QUIRK_DEVICES_HAVE_ATTRIBUTES, QUIRK_FCB_STARS_LITERAL, QUIRK_FIXED_HANDLE_TABLE
/* What DR DOS kept from DOS Plus. */
#define DIGITAL_RESEARCH_QUIRKS                                                                    \
  QUIRK_BREAK_SUBFUNCTIONS_FAIL, QUIRK_WALKED_PATHS, QUIRK_PATH_ENDS_AT_DELIMITER,                 \
      QUIRK_NUL_NEVER_ENDS, QUIRK_ZEROED_ENTRY_REGISTERS

/* clang-format off */
static const BuiltIn built_in[] = {
  { "msdos-1.25", "MS-DOS 1.25", "not recorded: from its source",
    .major = 1, .minor = 25, .generation = DOS_1, .layout = LAYOUT_1,
    .quirks = LIST (OLD_QUIRKS, QUIRK_WHOLE_FAT_POINTER) },

  { "dosplus-1.2", "DOS Plus 1.2", "recorded: 675 of 694 checks match",
    .major = 2, .minor = 11, .generation = DOS_2,
    .layout = LAYOUT_2,
    .quirks = LIST (DOS_2_QUIRKS, DIGITAL_RESEARCH_QUIRKS, QUIRK_LATER_CALLS_FAIL,
                    QUIRK_DOS_PLUS_ERRORS, QUIRK_DOS_PLUS_1_ERRORS, QUIRK_CP_M_NAMES,
                    QUIRK_WILD_OPEN, QUIRK_WILD_DELETE, QUIRK_RENAME_IN_PLACE,
                    QUIRK_DOS_PLUS_1_PARSING, QUIRK_CP_M_ATTRIBUTES, QUIRK_CP_M_STAMPS,
                    QUIRK_EMPTY_WRITE_LEAVES_RECORD, QUIRK_STANDARD_HANDLES_STAY_OPEN,
                    QUIRK_LENIENT_DEVICE_INFO, QUIRK_NO_DRIVE_IN_DEVICE_INFO,
                    QUIRK_NUL_IS_WRITE_ONLY, QUIRK_NO_CLOCK_DEVICE, QUIRK_NO_FCB_DIRECTORY_RENAME,
                    QUIRK_CP_M_ENTRY, QUIRK_SHARED_ENVIRONMENT, QUIRK_EXE_NEEDS_MZ,
                    QUIRK_EXE_GETS_ALL_MEMORY, QUIRK_ONLY_SHELL_KEEPS_RESIDENTS,
                    QUIRK_INERT_VERIFY, QUIRK_FIXED_SWITCH_CHARACTER, QUIRK_ONE_COUNTRY),
    .lacks = LIST (CALL_get_current_dpb, CALL_get_dpb, CALL_get_in_dos, CALL_read_device_control,
                   CALL_write_device_control, CALL_read_drive_control, CALL_write_drive_control,
                   CALL_get_lists, CALL_build_dpb, CALL_make_child_psp, CALL_allocation_control) },

  { "dosplus-2.1", "DOS Plus 2.1", "not recorded: 1.2 and a description of 2.1",
    .base = "dosplus-1.2", .major = 2, .minor = 11, .layout = LAYOUT_2,
    .quirks = LIST (QUIRK_FIXED_COUNTRY, QUIRK_FIVE_DRIVES, QUIRK_INERT_BREAK,
                    QUIRK_STDIN_STAYS_OPEN, QUIRK_DOS_PLUS_2_ERRORS, QUIRK_DOS_PLUS_2_PARSING),
    .drops = LIST (QUIRK_DOS_PLUS_1_ERRORS, QUIRK_DOS_PLUS_1_PARSING, QUIRK_WILD_DELETE,
                   QUIRK_RENAME_IN_PLACE, QUIRK_CP_M_ATTRIBUTES, QUIRK_CP_M_STAMPS,
                   QUIRK_EMPTY_WRITE_LEAVES_RECORD, QUIRK_ONLY_SHELL_KEEPS_RESIDENTS),
    .lacks = LIST (CALL_switch_control, CALL_get_device_info, CALL_set_device_info,
                   CALL_load_program, CALL_set_psp, CALL_get_process) },

  { "msdos-2.11", "MS-DOS 2.11", "recorded: 887 of 893 checks match",
    .major = 2, .minor = 11, .oem = 0xFF, .generation = DOS_2,
    .layout = LAYOUT_2,
    .quirks = LIST (DOS_2_QUIRKS, QUIRK_OLD_PATH_ERRORS, QUIRK_DEVICE_AVAILABILITY,
                    QUIRK_LABEL_SEARCH_FINDS_FILES, QUIRK_WALKED_PATHS, QUIRK_NO_DOT_IN_ROOT,
                    QUIRK_ASCII_CAPITALS, QUIRK_NO_ARCHIVE_ON_CREATE,
                    QUIRK_DEVICES_HAVE_NO_POSITION, QUIRK_FCB_WRITES_READ_ONLY,
                    QUIRK_FCB_REPLACES_READ_ONLY, QUIRK_WHOLE_SEGMENT_IN_PSP,
                    QUIRK_ENTRY_DI_100H) },

  { "msdos-3.30", "MS-DOS 3.30", "recorded: 985 of 985 checks match",
    .major = 3, .minor = 30, .generation = DOS_3, .layout = LAYOUT_3,
    .quirks = LIST (QUIRK_CURRENT_DIRECTORY_RENAME, QUIRK_ANY_CLOSE_UNLOCKS) },

  { "msdos-4.00", "MS-DOS 4.00", "recorded: 985 of 985 checks match",
    .major = 4, .oem = 0xFF, .generation = DOS_4, .layout = LAYOUT_4,
    .quirks = LIST (QUIRK_NAMED_BLOCKS, QUIRK_LENIENT_DEVICE_INFO) },

  { "msdos-5.00", "MS-DOS 5.00", "recorded: 985 of 985 checks match",
    .major = 5, .oem = 0xFF, .generation = DOS_5, .layout = LAYOUT_4,
    .quirks = LIST (QUIRK_NAMED_BLOCKS, QUIRK_FIXED_SWITCH_CHARACTER, QUIRK_VERSION_IN_PSP,
                    QUIRK_UPPER_STRATEGIES) },

  { "drdos-6.0", "DR DOS 6.0", "recorded: 969 of 985 checks match",
    .base = "msdos-3.30", .major = 3, .minor = 31,
    .generation = DOS_3 | DR_DOS, .layout = LAYOUT_3,
    .quirks = LIST (DIGITAL_RESEARCH_QUIRKS, QUIRK_DR_DOS_ERRORS, QUIRK_NO_CALL_LOCUS,
                    QUIRK_TEXTUAL_TRUE_NAME, QUIRK_DEVICES_ANYWHERE,
                    QUIRK_DIRECTORY_FOLLOWS_RENAME, QUIRK_DR_DOS_PARSING,
                    QUIRK_DIRECTORY_BIT_IGNORED, QUIRK_UNCHECKED_SHARING_MODE,
                    QUIRK_QUIET_READ_MODE, QUIRK_LOCKS_OF_FILE, QUIRK_HANDLE_TABLE_ONLY_GROWS,
                    QUIRK_DEVICES_HAVE_NO_POSITION, QUIRK_TAB_IN_AL, QUIRK_PARTIAL_DELETE_FAILS,
                    QUIRK_FULL_PROGRAM_PATH, QUIRK_NAMED_BLOCKS),
    .calls = LIST (CALL_get_lead_bytes), .lacks = LIST (CALL_exchange_break, CALL_set_lookahead) },

  { "msdos-6.22", "MS-DOS 6.22", "recorded: 985 of 985 checks match",
    .base = "msdos-5.00", .major = 6, .minor = 22, .oem = 0xFF,
    .layout = LAYOUT_4 },

  { "msdos-7.00", "MS-DOS 7.00, without Windows", "recorded: 931 of 931 checks match",
    .base = "msdos-6.22", .major = 7, .oem = 0xFF,
    .layout = LAYOUT_4,
    .quirks = LIST (QUIRK_READERS_AGREE, QUIRK_QUIET_READ_MODE, QUIRK_LONG_NAME_CALLS_FAIL) },

  { "msdos-7.10", "MS-DOS 7.10, with long names", "not recorded: 7.00 and descriptions of 7.10",
    .base = "msdos-7.00", .major = 7, .minor = 10,
    .oem = 0xFF, .generation = DOS_7, .layout = LAYOUT_4,
    .quirks = LIST (QUIRK_LONG_COMMAND_LINE) },

  { "freedos-1.4", "FreeDOS 1.4", "recorded: 879 of 893 checks match",
    .base = "msdos-5.00", .major = 7, .minor = 10, .oem = 0xFD,
    .revision = 43, .generation = DOS_7 | FREE_DOS, .layout = LAYOUT_4,
    .quirks = LIST (QUIRK_FREEDOS_ERRORS, QUIRK_BARE_EXTENDED_ERROR, QUIRK_LONG_NAME_CALLS_FAIL,
                    QUIRK_LENIENT_DIRECTORIES, QUIRK_FREEDOS_PARSING,
                    QUIRK_UNCHECKED_SHARING_MODE, QUIRK_HANDLE_TABLE_ONLY_GROWS,
                    QUIRK_DEVICES_HAVE_NO_POSITION, QUIRK_NUL_NEVER_ENDS, QUIRK_TAB_IN_AL,
                    QUIRK_PLAIN_FCB_SEES_ALL, QUIRK_FCB_WRITES_READ_ONLY, QUIRK_CLOSED_FCB_FAILS,
                    QUIRK_PARTIAL_DELETE_FAILS, QUIRK_FULL_PROGRAM_PATH, QUIRK_ROOMY_ENVIRONMENT,
                    QUIRK_BREAK_STARTS_ON),
    .drops = LIST (QUIRK_FIXED_SWITCH_CHARACTER),
    .lacks = LIST (CALL_long_names, CALL_get_code_page_switch, CALL_set_code_page_switch,
                   CALL_query_device_control, CALL_query_drive_control) },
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
      profile->has_call[id] = on && (profile->has_call[id] || dos_calls[id].generations & DOS_ALL);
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

static const BuiltIn *
built_in_named (const char *name)
{
  for (size_t i = 0; name && i < G_N_ELEMENTS (built_in); i++)
    if (g_ascii_strcasecmp (name, built_in[i].name) == 0)
      return &built_in[i];
  return NULL;
}

static void
set_quirks (Profile *profile, const int *quirks, bool on)
{
  for (; quirks && *quirks != END; quirks++)
    profile->has_quirk[*quirks] = on;
}

static void
set_calls (Profile *profile, const int *calls, bool on)
{
  for (; calls && *calls != END; calls++)
    profile_set_call (profile, (CallId) *calls, on);
}

static void
apply (const BuiltIn *from, Profile *profile)
{
  for (int id = 0; id < CALL_COUNT && from->generation; id++)
    profile->has_call[id] = dos_calls[id].generations & from->generation;
  set_calls (profile, from->calls, true);
  set_calls (profile, from->lacks, false);
  set_quirks (profile, from->quirks, true);
  set_quirks (profile, from->drops, false);
}

bool
profile_named (const char *name, Profile *profile)
{
  const BuiltIn *from = built_in_named (name), *line[G_N_ELEMENTS (built_in)];
  size_t depth = 0;

  if (!from)
    return false;
  *profile = (Profile){ .title = from->title,
                        .basis = from->basis,
                        .major = from->major,
                        .minor = from->minor,
                        .oem = from->oem,
                        .revision = from->revision,
                        .layout = from->layout };
  g_strlcpy (profile->name, from->name, sizeof profile->name);
  for (; from; from = built_in_named (from->base))
    line[depth++] = from;
  while (depth--)
    apply (line[depth], profile);
  return true;
}

bool
profile_at (unsigned index, Profile *profile)
{
  return profile_named (profile_name_at (index), profile);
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
         && a->oem == b->oem && a->revision == b->revision && a->layout == b->layout
         && memcmp (a->has_call, b->has_call, sizeof a->has_call) == 0
         && memcmp (a->has_quirk, b->has_quirk, sizeof a->has_quirk) == 0;
}
