/* The code pages, as data, and conversion to and from UTF-8. */
#include "hostfs/codepage.h"

#include <string.h>
#include <uchar.h>

enum
{
  ASCII_END = 0x80,
  PAGE_END = 0x100
};

typedef struct
{
  uint16_t number;
  const char16_t *high_half;
  /* Each character of `lower` becomes the one below it in `upper`. This is DOS's rule and not
   * Unicode's: 437 and 863 drop accents, and no page touches Greek. */
  const char16_t *lower, *upper;
} Page;

static const Page pages[] = {
  { 437,
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    u"áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0",
    u"üéâäàåçêëèïîìæôöòûùÿáíóúñ", u"ÜEAÄAÅÇEEEIIIÆOÖOUUYAIOUÑ" },
  { 850,
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒ"
    u"áíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐"
    u"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀"
    u"ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00AD±‗¾¶§÷¸°¨·¹³²■\u00A0",
    u"üéâäàåçêëèïîìæôöòûùøáíóúñãðıõþý", u"ÜÉÂÄÀÅÇÊËÈÏÎÌÆÔÖÒÛÙØÁÍÓÚÑÃÐIÕÞÝ" },
  { 852,
    u"ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×č"
    u"áíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐"
    u"└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀"
    u"ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00AD˝˛ˇ˘§÷¸°¨˙űŘř■\u00A0",
    u"üéâäůćçłëőîĺôöľśťčáíóúąžęźşżăđďěńňšŕýţűř", u"ÜÉÂÄŮĆÇŁËŐÎĹÔÖĽŚŤČÁÍÓÚĄŽĘŹŞŻĂĐĎĚŃŇŠŔÝŢŰŘ" },
  { 860,
    u"ÇüéâãàÁçêÊèÍÔìÃÂÉÀÈôõòÚùÌÕÜ¢£Ù₧Ó"
    u"áíóúñÑªº¿Ò¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0",
    u"üéâãàçêèìôõòùáíóúñ", u"ÜÉÂÃÀÇÊÈÌÔÕÒÙÁÍÓÚÑ" },
  { 863,
    u"ÇüéâÂà¶çêëèïî‗À§ÉÈÊôËÏûù¤ÔÜ¢£ÙÛƒ"
    u"¦´óú¨¸³¯Î⌐¬½¼¾«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0",
    u"ÇüéâÂàçêëèïîÀÉÈÊôËÏûùÔÜÙÛóúÎ", u"CUEAAACEEEIIAEEEOEIUUOUUUOUI" },
  { 865,
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø₧ƒ"
    u"áíóúñÑªº¿⌐¬½¼¡«¤░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0",
    u"üéâäàåçêëèïîìæôöòûùÿøáíóúñ", u"ÜÉAÄAÅÇEEEIIIÆOÖOUUYØAIOUÑ" },
  { 866,
    u"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
    u"абвгдежзийклмноп░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"рстуфхцчшщъыьэюяЁёЄєЇїЎў°∙·√№¤■\u00A0",
    u"абвгдежзийклмнопрстуфхцчшщъыьэюяёєїў", u"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЁЄЇЎ" },
};

/* Letters and signs that sort as a plain one, in whichever page has them. */
static const struct
{
  char weight;
  const char16_t *characters;
} sorted_alike[] = {
  { 'A', u"âäàåÄÅæÆáÁÂÀãÃąĄăĂ" },
  { 'C', u"ÇçćĆčČ" },
  { 'D', u"ðÐđĐďĎ" },
  { 'E', u"éêëèÉÊËÈęĘěĚ" },
  { 'I', u"ïîìíıÍÎÏÌ" },
  { 'L', u"łŁĺĹľĽ" },
  { 'N', u"ñÑńŃňŇ" },
  { 'O', u"ôöòÖóøØÓÔÒõÕőŐ" },
  { 'R', u"ŕŔřŘ" },
  { 'S', u"ßśŚşŞšŠ" },
  { 'T', u"ťŤţŢ" },
  { 'U', u"üûùÜúÚÛÙůŮűŰ" },
  { 'Y', u"ÿýÝ" },
  { 'Z', u"źŹžŽżŻ" },
  { '$', u"¢£¥₧ƒ¤" },
  { '?', u"¿" },
  { '!', u"¡" },
  { '"', u"«»" },
};

uint8_t
codepage_byte (const Codepage *codepage, gunichar character)
{
  if (character < ASCII_END)
    return (uint8_t) character;
  for (unsigned byte = ASCII_END; byte < PAGE_END; byte++)
    if (codepage->unicode[byte] == character)
      return (uint8_t) byte;
  return 0;
}

static void
fill (Codepage *codepage, const Page *page)
{
  codepage->number = page->number;
  for (unsigned byte = 0; byte < PAGE_END; byte++)
    {
      codepage->unicode[byte]
          = byte < ASCII_END ? (uint16_t) byte : page->high_half[byte - ASCII_END];
      codepage->upper[byte] = (uint8_t) g_ascii_toupper ((char) byte);
    }
  for (size_t i = 0; page->lower[i]; i++)
    codepage->upper[codepage_byte (codepage, page->lower[i])]
        = codepage_byte (codepage, page->upper[i]);

  memcpy (codepage->collate, codepage->upper, sizeof codepage->collate);
  for (size_t i = 0; i < G_N_ELEMENTS (sorted_alike); i++)
    for (const char16_t *c = sorted_alike[i].characters; *c; c++)
      {
        uint8_t byte = codepage_byte (codepage, *c);
        if (byte)
          codepage->collate[byte] = (uint8_t) sorted_alike[i].weight;
      }
}

Codepage *
codepage_new (uint16_t number, GError **error)
{
  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    if (pages[i].number == number)
      {
        Codepage *codepage = g_new (Codepage, 1);
        fill (codepage, &pages[i]);
        return codepage;
      }

  g_autoptr (GString) known = g_string_new (NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    g_string_append_printf (known, i ? ", %u" : "%u", pages[i].number);
  g_set_error (error, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION,
               "unknown code page %u (known: %s)", number, known->str);
  return NULL;
}

char *
codepage_from_utf8 (const Codepage *codepage, const char *utf8)
{
  if (g_str_is_ascii (utf8))
    return g_strdup (utf8);
  if (!g_utf8_validate (utf8, -1, NULL))
    return NULL;

  g_autofree char *text = g_utf8_normalize (utf8, -1, G_NORMALIZE_NFC);
  g_autofree char *bytes = g_malloc0 (strlen (text) + 1);
  size_t length = 0;
  for (const char *p = text; *p; p = g_utf8_next_char (p))
    {
      uint8_t byte = codepage_byte (codepage, g_utf8_get_char (p));
      if (!byte)
        return NULL;
      bytes[length++] = (char) byte;
    }
  return g_steal_pointer (&bytes);
}

char *
codepage_to_utf8 (const Codepage *codepage, const char *bytes)
{
  GString *text = g_string_sized_new (strlen (bytes));

  for (; *bytes; bytes++)
    g_string_append_unichar (text, codepage->unicode[(uint8_t) *bytes]);
  return g_string_free (text, FALSE);
}
