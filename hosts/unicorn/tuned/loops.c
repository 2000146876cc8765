/* Works round a fault in the translator, which QEMU mended after the release that Unicorn took.
 *
 * When LOOPE or LOOPNE ends because CX is 0, the record of the last arithmetic operation is not
 * saved, and the flags are wrong afterwards. QuickBASIC then prints 1 as "1.". The record is always
 * saved between blocks, so such an instruction is made to begin one. */
#include "hosts/unicorn/tuned/internals.h"

enum
{
  OPCODE_LOOPNE = 0xE0,
  OPCODE_LOOPE = 0xE1,
  PREFIX_OPERAND_SIZE = 0x66,
  PREFIX_ADDRESS_SIZE = 0x67,
  GOES_ON = 0,
  IS_LONG_ENOUGH = 1
};

/* DisasContextBase. */
typedef struct
{
  const Block *block;
  uint64_t first_address, next_address;
  int ending;
} Progress;

typedef void (*Step) (Progress *progress, Processor *processor);

/* TranslatorOps. */
typedef struct
{
  Step before[4], translate_instruction, finish;
#if UC_API_MINOR > 0
  Step save_address;
#endif
} Steps;

void run_translator (const Steps *steps, Progress *progress, Processor *processor, Block *block,
                     int most_instructions) UNICORNS (translator_loop);
void on_run_translator (const Steps *steps, Progress *progress, Processor *processor, Block *block,
                        int most_instructions) AROUND (translator_loop);

static Step unicorns_step;

/* A page that is not in the TLB could fault, and so is not looked into. */
static bool
may_be_conditional_loop (uint64_t address)
{
  const TlbEntry *entry = tlb_entry (engine.state, usual_mmu_mode (engine.state), address);
  uint8_t byte;

  if (entry->fetch != last_page_of (address, 1))
    return true;
  byte = *(const uint8_t *) (address + entry->to_host);
  if (byte == PREFIX_OPERAND_SIZE || byte == PREFIX_ADDRESS_SIZE)
    return (address & IN_PAGE) == IN_PAGE || may_be_conditional_loop (address + 1);
  return byte == OPCODE_LOOPNE || byte == OPCODE_LOOPE;
}

static void
translate_instruction (Progress *progress, Processor *processor)
{
  unicorns_step (progress, processor);
  if (progress->ending == GOES_ON && may_be_conditional_loop (progress->next_address))
    progress->ending = IS_LONG_ENOUGH;
}

void
on_run_translator (const Steps *steps, Progress *progress, Processor *processor, Block *block,
                   int most_instructions)
{
  Steps ours = *steps;

  unicorns_step = steps->translate_instruction;
  ours.translate_instruction = translate_instruction;
  run_translator (&ours, progress, processor, block, most_instructions);
}
