/* Answers the calls on the country and the code page: 38h, 63h, 65h and 66h. */
#include "core/system/country.h"

#include <string.h>

#include "core/dos.h"
#include "core/guest/builder.h"

enum
{
  CURRENT = 0xFFFF,
  CODE_IN_BX = 0xFF,
  SHORT_INFO_SIZE = 32,
  USED_INFO_SIZE = 24, /* 38h leaves the reserved bytes alone (recorded: settings.country.end) */
  TABLE_ANSWER_SIZE = 5,
  INFO_HEADER_SIZE = 3
};

enum
{
  TABLE_UPPER = 2,
  TABLE_FILE_UPPER = 4,
  TABLE_NAME_CHARACTERS,
  TABLE_COLLATE,
  TABLE_LEAD_BYTES
};

static void
store_table (const Dos *dos, Far at, const void *data, uint16_t size)
{
  guest_set_word (&dos->guest, at, size);
  guest_store (&dos->guest, far_add (at, 2), data, size);
}

void
country_install (const Dos *dos)
{
  /* Any byte may be in a name, except those up to a blank and fourteen more. */
  static const char name_rules[] = "\x01\x00\xFF\x00\x00\x20\x02\x0E.\"/\\[]:|<>+=;,";
  const Codepage *codepage = dos->codepage;

  store_table (dos, KERNEL_FIELD (dos, upper_table), codepage->upper + 128, 128);
  store_table (dos, KERNEL_FIELD (dos, file_upper_table), codepage->upper + 128, 128);
  store_table (dos, KERNEL_FIELD (dos, name_table), name_rules, sizeof name_rules - 1);
  store_table (dos, KERNEL_FIELD (dos, collate_table), codepage->collate, 256);
}

static CountryInfo
info_of (const Dos *dos)
{
  const Country *country = dos->country;
  g_autofree char *currency = codepage_from_utf8 (dos->codepage, country->currency);
  CountryInfo info = { .date_order = (uint16_t) country->date_order,
                       .thousands = { country->thousands },
                       .decimal = { country->decimal },
                       .date_separator = { country->date_separator },
                       .time_separator = { country->time_separator },
                       .currency_format = country->currency_format,
                       .currency_digits = country->currency_digits,
                       .clock_24 = country->clock_24,
                       .case_map = stub_address (
                           dos, has_quirk (dos, QUIRK_ASCII_CAPITALS) ? STUB_RETF : STUB_CASE_MAP),
                       .list_separator = { country->list_separator } };

  g_strlcpy (info.currency, currency ? currency : country->plain_currency, sizeof info.currency);
  return info;
}

DosError
dos_country (Dos *dos, Registers *r)
{
  const bool is_short = has_quirk (dos, QUIRK_SHORT_COUNTRY_INFO), sets = r->dx == CURRENT;
  const uint16_t code = r->al == CODE_IN_BX ? r->bx : r->al;
  const CountryInfo info = info_of (dos);

  if (sets && has_quirk (dos, QUIRK_FIXED_COUNTRY))
    return DOS_ERROR_INVALID_FUNCTION;
  if (code != dos->country->code && (code != 0 || sets) && !has_quirk (dos, QUIRK_ONE_COUNTRY))
    return is_short ? DOS_ERROR_FILE_NOT_FOUND : DOS_ERROR_INVALID_FUNCTION;
  r->ax = dos->country->code;
  if (sets)
    return DOS_OK;
  if (!has_quirk (dos, QUIRK_COUNTRY_KEEPS_BX))
    r->bx = dos->country->code;
  guest_store (&dos->guest, ds_dx (r), &info, is_short ? SHORT_INFO_SIZE : USED_INFO_SIZE);
  return DOS_OK;
}

static bool
can_answer (const Dos *dos, const Registers *r)
{
  return r->cx >= TABLE_ANSWER_SIZE && (r->dx == CURRENT || r->dx == dos->country->code)
         && (r->bx == CURRENT || r->bx == dos->codepage->number);
}

static DosError
answer (const Dos *dos, Registers *r, const StructBuilder *builder)
{
  builder_store (&dos->guest, es_di (r), builder);
  r->cx = (uint16_t) builder->size;
  r->ax = dos->codepage->number;
  return DOS_OK;
}

/* A small buffer gets as much as fits. */
DosError
dos_get_country_info (Dos *dos, Registers *r)
{
  const CountryInfo info = info_of (dos);
  const size_t size = MIN ((size_t) r->cx, INFO_HEADER_SIZE + 4 + sizeof info);
  StructBuilder builder = { 0 };

  if (!can_answer (dos, r))
    return DOS_ERROR_INVALID_FUNCTION;
  builder_add_byte (&builder, r->al);
  builder_add_word (&builder, (unsigned) size - INFO_HEADER_SIZE);
  builder_add_word (&builder, dos->country->code);
  builder_add_word (&builder, dos->codepage->number);
  builder_add_bytes (&builder, &info, sizeof info);
  builder_skip_to (&builder, size);
  return answer (dos, r, &builder);
}

DosError
dos_get_country_table (Dos *dos, Registers *r)
{
  static const size_t tables[] = { [TABLE_UPPER] = offsetof (KernelData, upper_table),
                                   [TABLE_FILE_UPPER] = offsetof (KernelData, file_upper_table),
                                   [TABLE_NAME_CHARACTERS] = offsetof (KernelData, name_table),
                                   [TABLE_COLLATE] = offsetof (KernelData, collate_table),
                                   [TABLE_LEAD_BYTES] = offsetof (KernelData, lead_byte_table) };
  StructBuilder builder = { 0 };

  if (r->al >= G_N_ELEMENTS (tables) || !tables[r->al])
    return dos_refuse (dos, r);
  if (!can_answer (dos, r))
    return DOS_ERROR_INVALID_FUNCTION;
  builder_add_byte (&builder, r->al);
  builder_add_far (&builder, far_at (dos->kernel.segment, tables[r->al]));
  return answer (dos, r, &builder);
}

/* No code page here has double-byte characters, so the table is empty. */
DosError
dos_get_lead_bytes (Dos *dos, Registers *r)
{
  if (r->al == 0)
    {
      r->ds = dos->kernel.segment;
      r->si = offsetof (KernelData, lead_byte_table) + 2;
    }
  return DOS_OK;
}

DosError
dos_upper_character (Dos *dos, Registers *r)
{
  r->al = r->dl = dos->codepage->upper[r->dl];
  return DOS_OK;
}

static DosError
make_upper (const Dos *dos, Far text, uint32_t length)
{
  for (uint32_t i = 0; i < length; i++)
    guest_set_byte (&dos->guest, far_add (text, i),
                    dos->codepage->upper[guest_byte (&dos->guest, far_add (text, i))]);
  return DOS_OK;
}

DosError
dos_upper_buffer (Dos *dos, Registers *r)
{
  return make_upper (dos, ds_dx (r), r->cx);
}

DosError
dos_upper_string (Dos *dos, Registers *r)
{
  return make_upper (dos, ds_dx (r), guest_span (&dos->guest, ds_dx (r), '\0', SEGMENT_SIZE));
}

DosError
dos_classify_answer (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  enum
  {
    NO,
    YES,
    NEITHER
  };
  const char letter = g_ascii_toupper ((char) r->dl);

  r->ax = letter == 'N' ? NO : letter == 'Y' ? YES : NEITHER;
  return DOS_OK;
}

DosError
dos_get_code_page (Dos *dos, Registers *r)
{
  r->bx = r->dx = dos->codepage->number;
  return DOS_OK;
}

/* Another code page would take NLSFUNC, and DOS refuses even the present one without it. */
DosError
dos_set_code_page (Dos *dos G_GNUC_UNUSED, Registers *r G_GNUC_UNUSED)
{
  return DOS_ERROR_INVALID_FUNCTION;
}
