/* Lists the forks of DOSBox, and tells them apart. */
#include "hosts/dosbox/forks.h"

static const Fork forks[] = {
  { .host = "dosbox",
    .title = "DOSBox",
    .source = "the package dosbox",
    .version_pattern = "^DOSBox version ([^,\\s]+)",
    .fatal_prefix = "Exit to error: ",
    .settings = "[sdl]\nwaitonerror=false\n",
    .headless_settings = "[render]\nframeskip=10\nscaler=none\n"
                         "[cpu]\ncore=dynamic\ncycles=max\n"
                         "[mixer]\nnosound=true\n"
                         "[midi]\nmididevice=none\n"
                         "[joystick]\njoysticktype=none\n",
    .forced = "",
    .headless_forced = "[sdl]\nfullscreen=false\noutput=surface\npriority=normal,normal\n",
    .tools = "Z:\\",
    .moves_z = TRUE,
    .is_original = TRUE },

  { .host = "dosbox-staging",
    .title = "DOSBox Staging",
    .source = "the program dosbox-staging",
    .version_pattern = "^dosbox.staging,? \\(?version ([^,\\s]+)",
    .fatal_prefix = "ABORT: ",
    .is_staging = TRUE,
    .flags = { "--noprimaryconf", "--nolocalconf" },
    .settings = "[sdl]\nwaitonerror=false\n"
                "[dosbox]\nstartup_verbosity=low\nautomount=false\n",
    .headless_settings = "[sdl]\nwindowresolution=640x400\n"
                         "[dosbox]\nlanguage=en\n"
                         "[cpu]\ncore=dynamic\ncpu_cycles=max\ncpu_cycles_protected=auto\n"
                         "[mixer]\nnosound=true\n"
                         "[midi]\nmididevice=none\n"
                         "[joystick]\njoysticktype=disabled\n"
                         "[dos]\ncountry=1\nkeyboardlayout=us\nshell_history_file=\n",
    .forced = "[dosbox]\nautoexec_section=join\n",
    .headless_forced = "[sdl]\nfullscreen=false\noutput=texture\ntexture_renderer=software\n"
                       "pause_when_inactive=false\n",
    .tools = "Z:\\",
    .mounts_read_only = TRUE },

  { .host = "dosbox-x",
    .title = "DOSBox-X",
    .source = "the program dosbox-x",
    .version_pattern = "^DOSBox-X version ([^,\\s]+)",
    .fatal_prefix = "E_Exit: ",
    .flags = { "-fastlaunch", "-nopromptfolder" },
    /* A DOS in the HMA keeps A20 on, and CALL 5 needs addresses to wrap. */
    .settings = "[sdl]\nwaitonerror=false\n"
                "[dosbox]\nquit warning=false\n"
                "[dos]\nmountwarning=false\n"
                "[config]\ndos=low,umb\n",
    .headless_settings = "[sdl]\nshowmenu=false\n"
                         "[render]\nframeskip=10\nscaler=none\n"
                         "[cpu]\ncore=dynamic\ncycles=max\n"
                         "[mixer]\nnosound=true\n"
                         "[midi]\nmididevice=none\n"
                         "[joystick]\njoysticktype=none\n"
                         "[dos]\nhard drive data rate limit=0\nfloppy drive data rate limit=0\n",
    .forced = "[dosbox]\nworking directory option=noprompt\n",
    .headless_forced = "[sdl]\nfullscreen=false\noutput=surface\npriority=normal,normal\n",
    .room_settings = "[dos]\nminimum mcb free=100\n",
    .tools = "Z:\\SYSTEM\\",
    .moves_z = TRUE,
    .mounts_read_only = TRUE },
};

const Fork *
fork_named (const char *host)
{
  for (size_t i = 0; host && i < G_N_ELEMENTS (forks); i++)
    if (g_ascii_strcasecmp (forks[i].host, host) == 0)
      return &forks[i];
  return NULL;
}

const Fork *
fork_recognise (const char *answer, char **version)
{
  for (size_t i = 0; i < G_N_ELEMENTS (forks); i++)
    {
      g_autoptr (GRegex) pattern = g_regex_new (
          forks[i].version_pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
      g_autoptr (GMatchInfo) match = NULL;

      if (g_regex_match (pattern, answer, 0, &match))
        {
          *version = g_match_info_fetch (match, 1);
          return &forks[i];
        }
    }
  *version = NULL;
  return forks;
}
