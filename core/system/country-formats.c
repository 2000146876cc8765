/* Lists how each country writes dates, times and money. */
#include "core/system/country.h"

/* The currency's format: 1 puts it after the amount, 2 adds a blank, 4 puts it for the decimal. */
/* clang-format off */
static const Country countries[] = {
  {   1, MONTH_FIRST, "$",   "$",   ',',  '.', '-', ':', ',', 0, 2, false }, /* United States */
  {   2, YEAR_FIRST,  "$",   "$",   ' ',  ',', '-', ':', ';', 3, 2, true },  /* French Canada */
  {   3, DAY_FIRST,   "$",   "$",   ',',  '.', '/', ':', ';', 3, 2, true },  /* Latin America */
  {   7, DAY_FIRST,   "р.",  "r.",  ' ',  ',', '.', ':', ';', 1, 2, true },  /* Russia */
  {  31, DAY_FIRST,   "ƒ",   "f",   '.',  ',', '-', ':', ';', 2, 2, true },  /* Netherlands */
  {  32, DAY_FIRST,   "BEF", "BEF", '.',  ',', '/', ':', ';', 2, 2, true },  /* Belgium */
  {  33, DAY_FIRST,   "F",   "F",   ' ',  ',', '/', ':', ';', 3, 2, true },  /* France */
  {  34, DAY_FIRST,   "₧",   "Pts", '.',  ',', '/', ':', ';', 3, 2, true },  /* Spain */
  {  36, YEAR_FIRST,  "Ft",  "Ft",  ' ',  ',', '-', ':', ';', 3, 2, true },  /* Hungary */
  {  39, DAY_FIRST,   "L.",  "L.",  '.',  ',', '/', ':', ';', 0, 0, true },  /* Italy */
  {  41, DAY_FIRST,   "Fr",  "Fr",  '\'', '.', '.', '.', ',', 2, 2, true },  /* Switzerland */
  {  42, YEAR_FIRST,  "Kčs", "Kcs", '.',  ',', '-', ':', ';', 2, 2, true },  /* Czechoslovakia */
  {  44, DAY_FIRST,   "£",   "GBP", ',',  '.', '-', ':', ',', 0, 2, false }, /* United Kingdom */
  {  45, DAY_FIRST,   "kr",  "kr",  '.',  ',', '-', '.', ';', 2, 2, true },  /* Denmark */
  {  46, YEAR_FIRST,  "SEK", "SEK", '.',  ',', '-', '.', ';', 2, 2, true },  /* Sweden */
  {  47, DAY_FIRST,   "Kr",  "Kr",  '.',  ',', '.', '.', ';', 2, 2, true },  /* Norway */
  {  48, YEAR_FIRST,  "Zł",  "Zl",  '.',  ',', '-', ':', ';', 0, 2, true },  /* Poland */
  {  49, DAY_FIRST,   "DM",  "DM",  '.',  ',', '.', '.', ';', 2, 2, true },  /* Germany */
  {  61, DAY_FIRST,   "$",   "$",   ',',  '.', '-', ':', ',', 0, 2, false }, /* Australia */
  { 351, DAY_FIRST,   "$",   "$",   '.',  ',', '/', ':', ';', 4, 2, true },  /* Portugal */
  { 358, DAY_FIRST,   "mk",  "mk",  ' ',  ',', '.', '.', ';', 3, 2, true },  /* Finland */
};
/* clang-format on */

const Country *
country_find (uint16_t code)
{
  for (size_t i = 0; i < G_N_ELEMENTS (countries); i++)
    if (countries[i].code == code)
      return &countries[i];
  return NULL;
}

char *
country_codes (void)
{
  GString *codes = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (countries); i++)
    g_string_append_printf (codes, i ? ", %u" : "%u", countries[i].code);
  return g_string_free (codes, FALSE);
}
