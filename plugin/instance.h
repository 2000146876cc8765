/* What a Dosplug handle is. */
#ifndef PLUGIN_INSTANCE_H
#define PLUGIN_INSTANCE_H

#include "core/entry/instance.h"

struct Dosplug
{
  Dos dos;
  GPtrArray *environment; /* of "KEY=VALUE", in UTF-8 */
  GPtrArray *drivers;     /* of "FILE ARGUMENTS", in UTF-8 */
  char *directory;        /* the first one, in UTF-8 */
  char *shell;            /* in UTF-8, or NULL */
  bool has_own_comspec;
  char *answer;             /* the string last returned to the host */
  uint16_t free_paragraphs; /* for the first program; 0 for all */
  bool started;
};

DosplugStatus instance_create (const DosplugHost *host, Dosplug **created);
void instance_destroy (Dosplug *instance);
const char *instance_dos_path (Dosplug *instance, const char *os_path);
DosplugStatus instance_start (Dosplug *instance, const char *program, const char *tail,
                              DosplugRegisters *registers);

/* Sets the message and returns `status`. */
DosplugStatus instance_fail (Dosplug *instance, DosplugStatus status, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
/* Takes a new string, and keeps it until the next. */
const char *instance_answer (Dosplug *instance, char *text);
/* A new string in the guest's code page; or NULL, with a message about `what`. */
char *instance_guest_text (Dosplug *instance, const char *what, const char *utf8);

#endif
