/* Checks a DosplugHost, and implements the extension that says what is wrong with one. */
#include "plugin/check.h"

#include <glib.h>
#include <string.h>

#include "core/guest/guest.h"

enum
{
  LOWEST_SEGMENT = 0x50
};

/* The first release's structure ended here. */
#define SMALLEST_HOST (offsetof (DosplugHost, log) + sizeof (void (*) (void)))

static const char *
check_segments (const DosplugHost *host)
{
  if (host->first_segment < LOWEST_SEGMENT)
    return "first_segment is below 50h, among the vectors and the BIOS's data";
  if (host->end_segment <= host->first_segment)
    return "end_segment is not above first_segment";
  if (host->upper_paragraphs && host->upper_segment < host->end_segment)
    return "upper_segment is below end_segment";
  if ((uint32_t) host->upper_segment + host->upper_paragraphs > UINT16_MAX + 1U)
    return "upper_paragraphs takes upper memory past 1 MiB";
  return NULL;
}

static const char *
check_memory (const DosplugHost *host)
{
  const bool in_window
      = host->window && host->window_size >= (uint32_t) host->end_segment * PARAGRAPH;

  if (!in_window && !host->read_memory)
    return "read_memory is needed, since no window reaches end_segment";
  if (!in_window && !host->write_memory)
    return "write_memory is needed, since no window reaches end_segment";
  if (host->flags & DOSPLUG_HOST_READ_ONLY_WINDOW && !host->write_memory)
    return "write_memory is needed, since the window is read-only";
  return NULL;
}

const char *
check_host (const DosplugHost *host, DosplugHost *known)
{
  if (!host)
    return "the host is NULL";
  if (host->size < SMALLEST_HOST)
    return "size is not sizeof (DosplugHost)";
  *known = (DosplugHost){ 0 };
  memcpy (known, host, MIN (host->size, sizeof *known));
  if (known->trap_code_size > DOSPLUG_TRAP_CODE_MAX)
    return "trap_code_size is more than DOSPLUG_TRAP_CODE_MAX";

  const char *fault = check_segments (known);

  return fault ? fault : check_memory (known);
}

static const char *
explain (const DosplugHost *host)
{
  DosplugHost known;

  return check_host (host, &known);
}

const DosplugCheckApi plugin_check_api = { .size = sizeof plugin_check_api, .host = explain };
