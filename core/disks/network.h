/* The network calls' state. */
#ifndef CORE_DISKS_NETWORK_H
#define CORE_DISKS_NETWORK_H

#include "core/calls/calls.h"

enum
{
  MACHINE_NAME_LENGTH = 15,
  PRINTER_SETUP_SIZE = 64,
  PRINTER_SETUP_COUNT = 32
};

typedef struct
{
  char machine_name[MACHINE_NAME_LENGTH + 1]; /* empty if it has none */
  uint8_t machine_number;
  GHashTable *shares; /* upper-case name -> OS path, as the host declared them */
  struct
  {
    uint8_t length, text[PRINTER_SETUP_SIZE];
  } printer_setups[PRINTER_SETUP_COUNT];
  bool paused[2]; /* printer and disk redirection */
} Network;

void network_init (Network *network);
void network_clear (Network *network);
/* `name` is in the guest's code page. */
void network_declare_share (Dos *dos, const char *name, const char *os_path);
/* Maps a free drive to a declared share, by a name in upper case such as \\SERVER\SHARE. */
DosError network_attach (Dos *dos, uint8_t drive, const char *remote);

#endif
