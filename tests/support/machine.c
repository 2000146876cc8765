/* A host with no CPU. */
#include "tests/support/machine.h"

#include <string.h>

#include "tests/support/scratch.h"

enum
{
  TRAP_CODE_SIZE = 2,
  OPCODE_PUSHF = 0x9C
};

static int32_t
peek_stream (void *context, DosplugStream which)
{
  const MachineStream *stream = &((Machine *) context)->streams[which];

  if (stream->failure)
    return stream->failure;
  if (stream->next < stream->input->len)
    return stream->input->data[stream->next];
  return stream->open ? DOSPLUG_STREAM_AGAIN : DOSPLUG_STREAM_END;
}

static int32_t
read_stream (void *context, DosplugStream which, void *data, uint32_t count)
{
  MachineStream *stream = &((Machine *) context)->streams[which];
  const int32_t next = peek_stream (context, which);

  if (next < 0)
    return next;
  count = MIN (count, stream->input->len - stream->next);
  memcpy (data, stream->input->data + stream->next, count);
  stream->next += count;
  return (int32_t) count;
}

static int32_t
write_stream (void *context, DosplugStream which, const void *data, uint32_t count)
{
  MachineStream *stream = &((Machine *) context)->streams[which];

  if (stream->failure)
    return stream->failure;
  if (stream->output->len < MACHINE_OUTPUT_LIMIT)
    g_byte_array_append (stream->output, data, count);
  return (int32_t) count;
}

/* Input can go anywhere within itself. Output only tells where it is. */
static int64_t
seek_stream (void *context, DosplugStream which, int64_t offset, uint32_t origin)
{
  MachineStream *stream = &((Machine *) context)->streams[which];
  const int64_t target = offset
                         + (origin == SEEK_CUR   ? stream->next
                            : origin == SEEK_END ? stream->input->len
                                                 : 0);

  if (which != DOSPLUG_STDIN)
    return offset == 0 && origin != SEEK_SET ? (int64_t) stream->output->len : DOSPLUG_STREAM_ERROR;
  if (target < 0 || target > stream->input->len)
    return DOSPLUG_STREAM_ERROR;
  stream->next = (uint32_t) target;
  return target;
}

Machine *
machine_new (const DosplugApi *api)
{
  Machine *machine = g_new0 (Machine, 1);

  machine->api = api;
  machine->memory = g_malloc0 (MACHINE_MEMORY);
  machine->scratch = scratch_new ();
  machine->root = g_build_filename (machine->scratch, "c", NULL);

  for (int i = 0; i < MACHINE_STREAMS; i++)
    machine->streams[i]
        = (MachineStream){ .input = g_byte_array_new (), .output = g_byte_array_new () };
  machine->host
      = (DosplugHost){ .size = sizeof (DosplugHost),
                       .flags = DOSPLUG_HOST_REDIRECT_STDIN | DOSPLUG_HOST_REDIRECT_STDOUT,
                       .context = machine,
                       .window = machine->memory,
                       .window_size = MACHINE_MEMORY,
                       .first_segment = 0x70,
                       .end_segment = 0xA000,
                       .read = read_stream,
                       .peek = peek_stream,
                       .write = write_stream,
                       .seek = seek_stream };
  return machine;
}

void
machine_free (Machine *machine)
{
  machine->api->destroy (machine->dos);
  scratch_remove (machine->scratch);
  for (int i = 0; i < MACHINE_STREAMS; i++)
    {
      g_byte_array_unref (machine->streams[i].input);
      g_byte_array_unref (machine->streams[i].output);
    }
  g_free (machine->root);
  g_free (machine->scratch);
  g_free (machine->memory);
  g_free (machine);
}

DosplugStatus
machine_create (Machine *machine)
{
  return machine->api->create (&machine->host, &machine->dos);
}

DosplugStatus
machine_start (Machine *machine, const char *program, const char *tail)
{
  const DosplugStatus status = machine->api->mount (machine->dos, 'C', machine->root, NULL);

  return status ? status : machine->api->start (machine->dos, program, tail, &machine->r);
}

static uint16_t
pop (Machine *machine)
{
  DosplugRegisters *r = &machine->r;
  const uint8_t low = *machine_at (machine, r->ss, r->sp++);

  return (uint16_t) (low | *machine_at (machine, r->ss, r->sp++) << 8);
}

static void
interrupt_return (Machine *machine)
{
  machine->r.ip = pop (machine);
  machine->r.cs = pop (machine);
  machine->r.flags = pop (machine);
}

DosplugResult
machine_return (Machine *machine)
{
  DosplugRegisters *r = &machine->r;

  interrupt_return (machine);
  if (*machine_at (machine, r->cs, r->ip) == OPCODE_PUSHF)
    {
      *machine_at (machine, r->ss, --r->sp) = (uint8_t) (r->flags >> 8);
      *machine_at (machine, r->ss, --r->sp) = (uint8_t) r->flags;
      r->ip++;
    }
  r->ip += TRAP_CODE_SIZE;

  const DosplugResult result = machine_int (machine, DOSPLUG_TRAP);

  interrupt_return (machine);
  return result;
}

void
machine_put_file (const Machine *machine, const char *name, const void *data, size_t size)
{
  g_autofree char *path = g_build_filename (machine->root, name, NULL);
  g_autofree char *directory = g_path_get_dirname (path);

  g_mkdir_with_parents (directory, 0700);
  if (!g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL))
    g_error ("cannot write %s", path);
}
