/* Buffers output for the host's streams, and queues console output for INT 29h. */
#include "core/console/output.h"

#include <string.h>

#include "core/dos.h"

enum
{
  BUFFER_SIZE = 0x8000
};

void
output_init (OutputBuffer *output)
{
  output->start = output->next = g_malloc (BUFFER_SIZE);
  output->end = output->start + BUFFER_SIZE;
  output->stream = DOSPLUG_STDOUT;
  output->screen = g_byte_array_new ();
}

void
output_clear (OutputBuffer *output)
{
  g_free (output->start);
  g_byte_array_unref (output->screen);
}

static DosError
hand_over (Dos *dos, DosplugStream stream, const uint8_t *data, uint32_t count, uint32_t *done)
{
  const int32_t taken = dos->host.write ? dos->host.write (dos->host.context, stream, data, count)
                                        : (int32_t) count;

  *done = (uint32_t) CLAMP (taken, 0, (int32_t) count);
  if (taken == DOSPLUG_STREAM_END && stream <= DOSPLUG_CONSOLE)
    {
      dos_set_message (dos, "the program's output has been closed");
      return dos_stop (dos, DOSPLUG_END_OUTPUT_CLOSED);
    }
  return taken < 0 ? DOS_ERROR_WRITE_FAULT : DOS_OK;
}

void
output_flush (Dos *dos)
{
  OutputBuffer *output = &dos->output;
  const uint32_t count = (uint32_t) (output->next - output->start);
  uint32_t done = 0;

  if (count == 0)
    return;
  output->next = output->start;
  if (hand_over (dos, (DosplugStream) output->stream, output->start, count, &done) != DOS_PENDING
      && done < count)
    {
      dos->lost_data = true;
      output->failed[output->stream] = true;
      output->end = output->start; /* no room, so that the fast paths decline */
    }
}

static bool
can_buffer (const Dos *dos, DosplugStream stream)
{
  return stream <= DOSPLUG_CONSOLE && !dos->output.failed[stream];
}

bool
output_is_buffered (const Dos *dos, DosplugStream stream)
{
  return can_buffer (dos, stream)
         && (stream != DOSPLUG_CONSOLE || !(dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE));
}

DosError
output_write (Dos *dos, DosplugStream stream, const uint8_t *data, uint32_t count, uint32_t *done)
{
  OutputBuffer *output = &dos->output;

  if (output->stream != (int) stream || count > (size_t) (output->end - output->next))
    output_flush (dos);
  if (!can_buffer (dos, stream) || count >= BUFFER_SIZE / 2)
    {
      output_flush (dos);
      return hand_over (dos, stream, data, count, done);
    }
  output->stream = (int) stream;
  output->end = output->start + BUFFER_SIZE;
  memcpy (output->next, data, count);
  output->next += count;
  *done = count;
  return DOS_OK;
}

DosError
output_to_console (Dos *dos, const uint8_t *data, uint32_t count)
{
  GByteArray *screen = dos->output.screen;
  uint32_t done = 0;

  if (!screen->len && !(dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE) && vector_is_ours (dos, 0x29))
    return output_write (dos, DOSPLUG_CONSOLE, data, count, &done);
  if (screen->len + count <= SCREEN_LIMIT)
    g_byte_array_append (screen, data, count);
  return DOS_OK;
}

uint8_t
output_take_screen_byte (OutputBuffer *output)
{
  const uint8_t byte = output->screen->data[output->screen_next++];

  if (output->screen_next == output->screen->len)
    {
      g_byte_array_set_size (output->screen, 0);
      output->screen_next = 0;
    }
  return byte;
}

static void
put_on_screen (Dos *dos, uint8_t byte)
{
  uint32_t done = 0;

  if (dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE)
    ansi_put (dos, byte);
  else
    output_write (dos, DOSPLUG_CONSOLE, &byte, 1, &done);
}

void
output_advance_screen (Dos *dos)
{
  while (output_screen_waits (&dos->output) && !screen_has_call (&dos->bios_console.screen)
         && vector_is_ours (dos, 0x29))
    put_on_screen (dos, output_take_screen_byte (&dos->output));
}

DosError
dos_put_on_screen (Dos *dos, Registers *r)
{
  dos->call.within_int29 = true;
  put_on_screen (dos, r->al);
  return DOS_OK;
}
