/* Checks and converts file names, for the drives and the core. Text is in the guest's code page
 * unless it is called UTF-8. A `name` is the eleven bytes of a short name, padded with blanks. */
#ifndef HOSTFS_NAMES_NAME_RULES_H
#define HOSTFS_NAMES_NAME_RULES_H

#include "hostfs/fs.h"

enum
{
  NAME_BASE_SIZE = 8,
  NAME_EXTENSION_SIZE = 3,
  NAME_TEXT_SIZE = 13, /* "FILENAME.EXT" and its end */
  NAME_ALIAS_MAX = 9999999
};

/* Whether `text` is an 8.3 name in any letter case, and no device's; if so, `name` is it in upper
 * case. Like DOS, it allows blanks inside. */
bool name_parse (const Codepage *codepage, const char *text, char name[FS_NAME_SIZE]);
/* Whether a drive's UTF-8 name for an entry is this short name, but for its letter case. */
bool name_is_own (const Codepage *codepage, const char name[FS_NAME_SIZE], const char *utf8);
/* Pads text that is in 8.3 form already, and checks nothing. */
void name_to_fcb (const char *text, char name[FS_NAME_SIZE]);
void name_to_text (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE]);
bool name_is_wild (const char name[FS_NAME_SIZE]);

/* The kinds of name that cannot hold a character. */
enum
{
  NOT_IN_SHORT = 1 << 0,
  NOT_IN_LONG = 1 << 1,
  NOT_IN_FCB = 1 << 2
};
extern const uint8_t name_bans[UINT8_MAX + 1];

static inline bool
name_may_hold (char character, uint8_t not_in)
{
  return (uint8_t) character >= ' ' && !(name_bans[(uint8_t) character] & not_in);
}

/* Whether an FCB's name may hold the character. It may hold wildcards and dots. */
static inline bool
name_allows (char character)
{
  return name_may_hold (character, NOT_IN_FCB);
}

/* Whether text from a drive can stand in a path as one name, and lead nowhere else. */
bool name_is_component (const char *utf8);
/* Whether `text` may be a long name. */
bool name_is_legal (const char *text);
bool name_is_upper (const Codepage *codepage, const char *text);
void name_to_upper (const Codepage *codepage, const char *text, char upper[FS_LONG_NAME_SIZE]);
/* In UTF-8, and in lower case as far as that would come back as the same name. */
char *name_to_lower_utf8 (const Codepage *codepage, const char *text);

/* Cuts a long name to 8.3, in upper case. Blanks and all dots but the last are dropped, and what
 * name_allows refuses becomes '_'. */
void name_shorten (const Codepage *codepage, const char *text, char name[FS_NAME_SIZE]);
/* What the aliases of a name are made from: as name_shorten, but never blank or with a wildcard.
 * The name is meant to be UTF-8, but may be any bytes. */
void name_alias_basis (const Codepage *codepage, const char *utf8, char basis[FS_NAME_SIZE]);
/* Puts "~" and the number at the end of the first eight characters. */
void name_alias (const char basis[FS_NAME_SIZE], uint32_t number, char name[FS_NAME_SIZE]);

/* In the pattern, '?' matches any character. */
bool name_matches (const char name[FS_NAME_SIZE], const char pattern[FS_NAME_SIZE]);

/* Whether UTF-8 text can be a volume label; if so, `label` is it in upper case. */
bool name_parse_label (const Codepage *codepage, const char *utf8, char label[FS_NAME_SIZE]);

#endif
