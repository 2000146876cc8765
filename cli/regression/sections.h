/* What suite and accept files have in common: a first section that names the format and its
 * version, and then a section for each item. */
#ifndef CLI_REGRESSION_SECTIONS_H
#define CLI_REGRESSION_SECTIONS_H

#include "plugin/key-file.h"

typedef struct
{
  const char *name;         /* of the first section */
  const char *const *keys;  /* up to NULL */
  const char *const *lists; /* those of them that may be given more than once */
  /* How values are read. Usually # or ; after a blank starts a comment, and quotes around the whole
   * value are taken off. Each of these may be NULL. */
  const char *const *words;    /* a comment needs no blank before it */
  const char *const *commands; /* it needs a blank after it too: JOB ; and #OUT are arguments */
  const char *const *quoting;  /* quotes stay, for the reader of the key */
  gboolean has_defaults;       /* the first section may have keys, which hold for every item */
} SectionFormat;

typedef struct
{
  const char *name;
  unsigned line;
  GPtrArray *entries; /* of KeyEntry: the defaults, then its own */
} Section;

typedef struct
{
  GPtrArray *entries;
  GPtrArray *items; /* of Section */
} Sections;

Sections *sections_read (const char *path, const SectionFormat *format, GError **error);
void sections_free (Sections *sections);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Sections, sections_free)

/* The key's last value, or NULL if that is empty or there is none. */
const char *section_value (const Section *section, const char *key);
/* All its values, up to NULL. Free the array alone. */
const char **section_values (const Section *section, const char *key);

/* A trimmed copy, less a pair of quotes around all of it. */
char *unquoted (const char *text);

#endif
