/* DOSPLUG.COM, which is command.asm, as the adapter sees it. */
#ifndef HOSTS_DOSBOX_COMMAND_H
#define HOSTS_DOSBOX_COMMAND_H

#include "hosts/remote/machine.h"

#define COMMAND_HELLO 0x5D0A0000U /* the argument of its first FSIN, less the stub's segment */
#define COMMAND_BELL 0xD05B0E11U
#define COMMAND_MARK 0x0D050000L  /* the offset of a seek in the survey, less the handle */
#define COMMAND_PROBE "$DOSPLUG." /* how the names begin that only the adapter answers to */

/* The stub's host entries. */
typedef enum
{
  ENTRY_GREET,
  ENTRY_FINISH,
  ENTRY_TEST_BYTE
} CommandEntry;

enum
{
  ASK_SELF_TEST = 1,
  ASK_SURVEY = 2,

  STANDARD_HANDLES = 3,
  DRIVE_COUNT = 26,
  PSP_ENVIRONMENT = 0x2C,
  PSP_TAIL = 0x80,
  PSP_SIZE = 0x100
};

/* What the survey leaves in the stub's text. */
typedef struct
{
  uint8_t is_nul[STANDARD_HANDLES], spare;
  char directory[STUB_TEXT_SIZE - STANDARD_HANDLES - 1];
} Survey;

static inline uint16_t
command_entry (CommandEntry entry)
{
  return machine.stub->entries.host[entry];
}

#endif
