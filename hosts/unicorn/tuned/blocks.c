/* Translates a block. Unicorn turns it into operations, which chains.c and loads.c rewrite. */
#include "hosts/unicorn/tuned/operations.h"

enum
{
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

static struct
{
  void *spare_register;
  Step unicorns_step;
  uint64_t instruction; /* the address of the latest */
} blocks;

Block *translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                  int options) UNICORNS (tb_gen_code);
void run_translator (const Steps *steps, Progress *progress, Processor *processor, Block *block,
                     int most_instructions) UNICORNS (translator_loop);

Block *on_translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                     int options) AROUND (tb_gen_code);
void on_run_translator (const Steps *steps, Progress *progress, Processor *processor, Block *block,
                        int most_instructions) AROUND (translator_loop);
void *on_new_register (Translator *translator, int type, void *base, intptr_t offset,
                       const char *name) AROUND (tcg_global_mem_new_internal);
void on_optimize (Translator *translator) AROUND (tcg_optimize);
char *on_getenv (const char *name) __asm__("__wrap_getenv");

/* This takes the place of Unicorn's altogether, since its own file calls it too. */
void add_stop_check (Translator *translator) UNICORNS (check_exit_request);

/* The translator goes over all registers at each load and store. Those of long mode and MPX, which
 * this CPU does not have, are two fifths of them, and can as well be one. */
void *
on_new_register (Translator *translator, int type, void *base, intptr_t offset, const char *name)
{
  const bool is_unused = strncmp (name, "bnd", strlen ("bnd")) == 0
                         || (name[0] == 'r' && name[1] >= '0' && name[1] <= '9');
  void *made = is_unused ? blocks.spare_register : NULL;

  if (!engine.translator)
    {
      engine.translator = translator;
      engine.state_register = base;
      loads_add_register ();
    }
  if (!made)
    made = new_register (translator, type, base, offset, name);
  if (is_unused)
    blocks.spare_register = made;
  return made;
}

/* Unicorn looks for its debugging switch twice in every block. */
char *
on_getenv (const char *name UNUSED)
{
  return NULL;
}

/* Unicorn tests for a stop after every load and store, for the sake of memory hooks, and then
 * resumes at the start of the block. Without that it stops only between blocks, as QEMU does. */
void
add_stop_check (Translator *translator UNUSED)
{
  engine.stop_checks++;
  pace_instrument ();
}

static void
translate_instruction (Progress *progress, Processor *processor)
{
  blocks.instruction = progress->next_address;
  blocks.unicorns_step (progress, processor);
  if (progress->ending == GOES_ON && loops_must_begin_block (progress->next_address))
    progress->ending = IS_LONG_ENOUGH;
}

void
on_run_translator (const Steps *steps, Progress *progress, Processor *processor, Block *block,
                   int most_instructions)
{
  Operation *head = append_operation (engine.translator, OP_DISCARD);
  Steps ours = *steps;

  blocks.unicorns_step = steps->translate_instruction;
  ours.translate_instruction = translate_instruction;
  chains_begin_block ();
  loads_begin_block ();
  run_translator (&ours, progress, processor, block, most_instructions);
  chains_make (head, block, blocks.instruction);
  if (!(block->mode & MODE_MAPPED) && !pace_may_concern (block))
    loads_make_direct (head);
  remove_operation (engine.translator, head);
}

/* The optimiser takes a sixth of the time to translate, and even long runs do not repay that. */
void
on_optimize (Translator *translator UNUSED)
{
}

Block *
on_translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode, int options)
{
  Block *block;

  pace_begin_block (address);
  block = translate (processor, address, cs_base, mode, options);
  code_mark (block);
  lookup_note (block);
  return block;
}
