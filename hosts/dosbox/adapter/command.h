/* DOSPLUG.COM, which is command.asm, as the adapter sees it. */
#ifndef HOSTS_DOSBOX_ADAPTER_COMMAND_H
#define HOSTS_DOSBOX_ADAPTER_COMMAND_H

#include "hosts/dosbox/forks.h"
#include "hosts/external/adapter/guest-dos.h"

/* Names that only the adapter answers to. */
#define COMMAND_HANDSHAKE "$DP_"    /* MKDIR; the stub's segment follows, in hexadecimal */
#define COMMAND_DOORBELL "$DP_RING" /* MKDIR, as the doorbell */
#define COMMAND_PROBE "$DOSPLUG."   /* an open; a handle's number follows, or a letter */

/* During the handshake, the memory from that offset of the stub is full of this plus its segment.
 */
#define COMMAND_MARK 0xD05B0000U

enum
{
  MARK_OFFSET = 0x1400,
  MARK_SIZE = 0x8000
};

/* The adapter's answer to the handshake, in the stub's `doorbell_kind`. */
enum
{
  DOORBELL_BY_CALLBACK = 1,
  DOORBELL_BY_MKDIR = 2
};

/* The stub's host entries. */
typedef enum
{
  ENTRY_ATTACHED,
  ENTRY_TEST_BYTE
} CommandEntry;

enum
{
  ASK_SELF_TEST = 1
};

/* What this DOSBox is, and the letter of DOSPLUG.COM's drive. */
extern const Fork *this_fork;
extern char home_drive;

static inline uint16_t
command_entry (CommandEntry entry)
{
  return emulated_pc.stub->entries.host[entry];
}

#endif
