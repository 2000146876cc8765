/* A file descriptor, made to behave as far as it can like the file that a DOS program expects. */
#ifndef HOSTS_RUN_IO_DESCRIPTOR_H
#define HOSTS_RUN_IO_DESCRIPTOR_H

#include "hosts/run/io/text.h"

#include <glib.h>
#include <stdint.h>

/* Asked now and then while a descriptor blocks; TRUE gives up. */
typedef struct
{
  gboolean (*is_cancelled) (void *context);
  void *context;
} CancelCheck;

typedef struct
{
  int fd; /* borrowed; -1 for input that has ended */
  gboolean is_file;
  gboolean would_block; /* the last look found no input yet */
  int64_t limit;        /* input ends here, whatever follows */
  GByteArray *held;     /* read from the descriptor, and starting at `held_from` */
  int64_t held_from, position;
  TextConverter text; /* with a charset, the bytes are converted */
} InputStream;

typedef struct
{
  int fd; /* borrowed; -1 drops the output */
  gboolean is_file, can_seek;
  gboolean abandoned;
  int64_t position; /* counted here when it cannot seek */
  TextConverter text;
} OutputStream;

/* Results are those of the stream callbacks in dosplug.h. */

void input_init (InputStream *input, int fd);
/* Converted text can be sought in only as a pipe can, even if it comes from a file. */
void input_convert (InputStream *input, Charset *charset);
/* Leaves a file's offset at the first byte that the guest has not read. */
void input_clear (InputStream *input);
int32_t input_peek (InputStream *input);
int32_t input_read (InputStream *input, void *data, uint32_t count);
int64_t input_seek (InputStream *input, int64_t offset, uint32_t origin, const CancelCheck *cancel);

void output_init (OutputStream *output, int fd);
void output_convert (OutputStream *output, Charset *charset);
/* Writes what the conversion still holds. */
void output_finish (OutputStream *output, const CancelCheck *cancel);
int32_t output_write (OutputStream *output, const void *data, uint32_t count,
                      const CancelCheck *cancel);
int64_t output_seek (OutputStream *output, int64_t offset, uint32_t origin);

/* Whether `events` (of poll) or a hang-up came within that time. */
gboolean descriptor_is_ready (int fd, short events, int milliseconds);

#endif
