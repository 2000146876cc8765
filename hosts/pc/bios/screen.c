/* Decides when the terminal shows the whole screen instead of a stream of text, and what stays on
 * it afterwards. */
#include "hosts/pc/bios/video.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum
{
  MONO_MEMORY = 0xB0000,
  CURSOR_IS_HIDDEN = 0x20,
  DRAWING_CELLS
  = 4 /* Fewer may be a test for video memory, or text that is about to be streamed. */
};

gboolean
screen_is_shown (const Video *video)
{
  return video->terminal != NULL;
}

static gboolean
is_blank (Cell cell)
{
  return cell.character == ' ' || cell.character == 0;
}

/* How many characters there are that `known` lacks. */
static int
count_new (const Cell *cells, const Cell *known, int count)
{
  int found = 0;

  if (known && memcmp (cells, known, (size_t) count * sizeof (Cell)) == 0)
    return 0;
  for (int at = 0; at < count; at++)
    found += !is_blank (cells[at]) && (!known || cells[at].character != known[at].character);
  return found;
}

/* ---- Showing ---- */

static gboolean
is_cancelled (void *context)
{
  const Session *session = context;

  return session->stop_signal || (session->deadline && g_get_monotonic_time () > session->deadline);
}

gboolean
screen_show (Video *video)
{
  if (!video->terminal && video->on_terminal)
    {
      bios_streams_flush (&video->bios->streams);
      video->terminal = terminal_screen_open (STDOUT_FILENO, video_cursor (video).column > 0,
                                              (CancelCheck){ is_cancelled, video->pc->session });
      video->on_terminal = video->terminal != NULL;
      if (video->terminal)
        pc_tick_faster (video->pc);
    }
  return screen_is_shown (video);
}

static unsigned
controller_pair (const Video *video, int index)
{
  const uint8_t *registers = video->pc->chipset->display;

  return pair (registers[index], registers[index + 1]) % VIDEO_CELLS;
}

static void
draw (Video *video)
{
  const Session *session = video->pc->session;
  const Chipset *chipset = video->pc->chipset;
  const unsigned start = MIN (controller_pair (video, DISPLAY_START), VIDEO_CELLS - SCREEN_CELLS);
  const char *codepage = session->api->get (session->dos, "codepage");
  const ScreenImage image = {
    .cells = (const Cell *) (video->pc->memory + VIDEO_MEMORY) + start,
    .width = video_columns (video),
    .cursor = (int) (controller_pair (video, DISPLAY_CURSOR) - start),
    .cursor_is_hidden = (chipset->display[DISPLAY_CURSOR_TOP] & CURSOR_IS_HIDDEN) != 0,
    .blinks = (chipset->display_mode & DISPLAY_MODE_BLINKS) != 0,
    .codepage = codepage ? (unsigned) strtoul (codepage, NULL, 10) : 0,
  };

  terminal_screen_draw (video->terminal, &image);
}

static void
warn (Video *video)
{
  if (!video->has_warned && !video->pc->session->failure)
    status_print (video->pc->session->error_fd,
                  "the program draws on a screen: run it on a terminal, or with --host dosbox "
                  "--window");
  video->has_warned = TRUE;
}

static void
notice_drawing (Video *video, gboolean guest_is_idle)
{
  const int drawn = count_new (video_cells (video), video->streamed, SCREEN_CELLS);

  if (drawn >= (guest_is_idle ? 1 : DRAWING_CELLS) && !screen_show (video)
      && drawn >= DRAWING_CELLS)
    warn (video);
}

void
screen_update (Video *video, gboolean guest_is_idle)
{
  const Cell *mono = (const Cell *) (video->pc->memory + MONO_MEMORY);

  if (!screen_is_shown (video) && !video->has_warned)
    notice_drawing (video, guest_is_idle);
  if (screen_is_shown (video))
    draw (video);
  else if (!video->has_warned && count_new (mono, NULL, SCREEN_CELLS) >= DRAWING_CELLS)
    warn (video);
}

void
screen_release (Video *video)
{
  if (video->terminal)
    terminal_screen_release (video->terminal);
}

/* ---- What stays: the rows that scrolled away and the last image, unless they were streamed ----
 */

static gboolean
row_is_new (const Video *video, int row)
{
  const int width = video_columns (video);

  return count_new (video_cells (video) + row * width, video->streamed + row * width, width) > 0;
}

void
screen_keep_top_row (Video *video)
{
  if (video->terminal && (terminal_screen_has_kept_rows (video->terminal) || row_is_new (video, 0)))
    terminal_screen_keep_row (video->terminal, video_cells (video), video_columns (video));
}

void
screen_finish (Video *video)
{
  const Session *session = video->pc->session;
  const int width = video_columns (video);
  int first = 0, last = SCREEN_ROWS - 1;

  if (!session->dos)
    return;
  if (video->on_terminal)
    session->api->flush (session->dos);
  screen_update (video, TRUE);
  if (!video->terminal)
    return;
  while (last >= 0 && !row_is_new (video, last))
    last--;
  while (first < last && !row_is_new (video, first)
         && !terminal_screen_has_kept_rows (video->terminal))
    first++;
  for (int row = first; row <= last; row++)
    terminal_screen_keep_row (video->terminal, video_cells (video) + row * width, width);
  terminal_screen_close (g_steal_pointer (&video->terminal));
  video->on_terminal = FALSE;
}

/* ---- DOS's output ---- */

/* It goes into video memory even while it is streamed, since a program may then draw below it. */
int32_t
screen_write_for_dos (void *bios, const void *data, uint32_t count)
{
  Video *video = ((Bios *) bios)->video;

  if (video->on_terminal && !screen_is_shown (video))
    notice_drawing (video, FALSE);
  for (uint32_t i = 0; i < count && video->on_terminal; i++)
    ansi_print (video, ((const uint8_t *) data)[i]);
  return screen_is_shown (video)
             ? (int32_t) count
             : streams_write (video->pc->session->streams, DOSPLUG_CONSOLE, data, count);
}
