/* What DOS 5 does for Windows in enhanced mode, which runs one DOS in many virtual machines. */
#ifndef CORE_SYSTEM_WINDOWS_H
#define CORE_SYSTEM_WINDOWS_H

#include "core/console/bios-console.h"
#include "core/console/input.h"
#include "core/console/line-editor.h"

enum
{
  WINDOWS_VMS_MAX = 256,
  /* A new virtual machine starts as DOS was when Windows began, which is kept under this number. */
  WINDOWS_FIRST_STATE = WINDOWS_VMS_MAX
};

/* What each virtual machine has of its own. */
typedef struct
{
  uint8_t column, locus;
  LineEditor editor;
  InputState input;
  BiosConsole bios_console;
  GByteArray *screen;
  uint32_t screen_next;
  uint8_t strategy;
  bool linked;
} VirtualMachine;

typedef struct
{
  GHashTable *vms;  /* what each that is not running keeps; NULL unless Windows runs */
  uint16_t running; /* the number of the virtual machine that made the last call */
} Windows;

/* Fills in the tables that programs find at fixed addresses. */
void windows_install (const Dos *dos);
void windows_clear (Windows *windows);
/* Takes over the state of a virtual machine that is not running. */
void windows_keep_vm (Windows *windows, unsigned number, VirtualMachine *state);

/* Before each call: gives DOS the state of the virtual machine that makes it. */
void windows_follow_vm (Dos *dos);
/* Whether this call of INT 21h must first claim DOS's critical section, by INT 2Ah. */
bool windows_wants_section (Dos *dos, const Registers *r);

#endif
