/* Implements the catalog extension, which lists the personalities and describes the one in force.
 */
#include "plugin/catalog.h"

#include "plugin/instance.h"

typedef struct
{
  void (*visit) (void *context, const DosplugProperty *property);
  void *context;
} Visitor;

static void
show (const Visitor *visitor, const char *section, const char *key, const char *value,
      const char *meaning)
{
  const DosplugProperty property = { sizeof property, section, key, value, meaning };

  visitor->visit (visitor->context, &property);
}

static void
describe (const Dosplug *instance, void (*visit) (void *, const DosplugProperty *), void *context)
{
  const Visitor visitor = { visit, context };
  const Profile *profile = &instance->dos.personality->profile;
  g_autofree char *version = g_strdup_printf ("%u.%02u", profile->major, profile->minor);
  g_autofree char *oem = g_strdup_printf ("%02Xh", profile->oem);
  g_autofree char *layout = g_strdup_printf ("%u", profile->layout + 1U);
  g_autofree char *title = g_strjoin ("; ", profile->title, profile->basis, NULL);

  show (&visitor, "personality", "name", profile->name, title);
  show (&visitor, "personality", "version", version, "what 30h reports");
  show (&visitor, "personality", "oem", oem, "what 30h gives in BH");
  show (&visitor, "personality", "layout", layout, "of the list of lists, DPB, CDS and SFT");
  for (CallId id = 0; id < CALL_COUNT; id++)
    {
      const Call *call = &dos_calls[id];
      char number[CALL_NUMBER_SIZE];

      call_number (call, number);
      show (&visitor, "calls", call->vector == 0x21 ? number : call->name,
            profile->has_call[id] ? "on" : "off", call->vector == 0x21 ? call->name : number);
    }
  for (Quirk quirk = 0; quirk < QUIRK_COUNT; quirk++)
    show (&visitor, "quirks", dos_quirks[quirk].name, profile->has_quirk[quirk] ? "on" : "off",
          dos_quirks[quirk].meaning);
}

const DosplugCatalogApi plugin_catalog_api
    = { sizeof plugin_catalog_api, profile_name_at, describe };
