/* Escapes text for a terminal. */
#include "hosts/run/trace/printable.h"

#include <glib.h>
#include <stdint.h>

char *
printable (const char *text)
{
  return g_uri_escape_string (text, " !\"#$&'()*+,/:;<=>?@[\\]^`{|}", FALSE);
}
