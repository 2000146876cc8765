/* The rules of file names. Text is in the guest's code page unless it is called UTF-8. A `name` is
 * the eleven bytes of a short name, padded with blanks. */
#ifndef HOSTFS_NAMES_NAMES_H
#define HOSTFS_NAMES_NAMES_H

#include "hostfs/fs.h"

enum
{
  NAME_STEM_SIZE = 8,
  NAME_TEXT_SIZE = 13, /* "FILENAME.EXT" and its end */
  NAME_ALIAS_MAX = 9999999
};

/* Whether `text` is an 8.3 name in any letter case, and no device's; if so, `name` is it in upper
 * case. Like DOS, it allows blanks inside. */
bool name_parse (const Codepage *codepage, const char *text, char name[FS_NAME_SIZE]);
void name_format (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE]);

/* Whether text from a drive can stand in a path as one name, and lead nowhere else. */
bool name_is_component (const char *utf8);
/* Whether `text` may be a long name. */
bool name_is_legal (const char *text);
bool name_is_upper (const Codepage *codepage, const char *text);
void name_to_upper (const Codepage *codepage, const char *text, char upper[FS_LONG_NAME_SIZE]);
/* In UTF-8, and in lower case as far as that would come back as the same name. */
char *name_to_lower_utf8 (const Codepage *codepage, const char *text);

/* What aliases of a name are made from: its first legal characters, and its extension's. The name
 * is meant to be UTF-8, but may be any bytes. */
void name_alias_basis (const Codepage *codepage, const char *utf8, char basis[FS_NAME_SIZE]);
void name_alias (const char basis[FS_NAME_SIZE], uint32_t number, char name[FS_NAME_SIZE]);

bool name_fits (const char name[FS_NAME_SIZE], const char pattern[FS_NAME_SIZE]);

/* Whether UTF-8 text can be a volume label; if so, `label` is it in upper case. */
bool name_parse_label (const Codepage *codepage, const char *utf8, char label[FS_NAME_SIZE]);

#endif
