/* Makes dosplug's own calls, once it has made sure that dosplug is there. */
#include "system/dosplug.h"

enum
{
  SIGNATURE = 0x4450,
  MULTIPLEX_SEGMENT = 0x2F * 4 + 2
};

static bool
call (uint16_t ax, const char *given, const char *other, char *answer)
{
  dos_error = ERROR_NO_SUCH_CALL;
  if (!far_word (0, MULTIPLEX_SEGMENT))
    return false;
  int2f (0xD500, 0, 0, 0);
  if (cpu.bx != SIGNATURE)
    return false;
  cpu.si = OFFSET (other);
  cpu.di = OFFSET (answer);
  if (int2f (ax, SIGNATURE, 0, OFFSET (given)))
    return true;
  if (cpu.ax != ax) /* an earlier release leaves a call that it lacks alone */
    dos_error = cpu.ax;
  return false;
}

bool
dosplug_personality (char *name)
{
  return call (0xD501, "", "", name);
}

bool
dosplug_convert_utf8 (char *text)
{
  return call (0xD504, text, "", text);
}

bool
dosplug_name_copy (const char *source, const char *path, char *name)
{
  return call (0xD505, path, source, name);
}
