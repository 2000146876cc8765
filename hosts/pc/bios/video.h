/* The text screen: a CGA's video memory and BIOS (video.c), ANSI sequences in DOS's output
 * (ansi.c), and how much of it all the user sees (screen.c).
 *
 * Text that a teletype could print goes to standard output as a stream. Once a program does more,
 * and standard output is a terminal, the screen is "shown": the terminal mirrors video memory. */
#ifndef HOSTS_PC_BIOS_VIDEO_H
#define HOSTS_PC_BIOS_VIDEO_H

#include "core/console/ansi-sequence.h"
#include "hosts/pc/bios/services.h"
#include "hosts/run/io/terminal-screen.h"

enum
{
  VIDEO_MEMORY = 0xB8000,
  VIDEO_CELLS = 0x2000 /* in all pages */
};

typedef struct
{
  int row, column;
} Cursor;

typedef struct
{
  int top, left, bottom, right; /* all inside */
} Rectangle;

typedef struct
{
  AnsiSequence sequence;
  uint8_t attribute; /* of new text, if `has_attribute`; otherwise cells keep theirs */
  gboolean has_attribute;
  Cursor saved;
} AnsiScreen;

struct Video
{
  Bios *bios;
  Pc *pc;
  AnsiScreen ansi;
  Cell streamed[SCREEN_CELLS]; /* what of the first page has gone out as a stream */
  gboolean on_terminal;        /* standard output is one, that may be able to show the screen */
  TerminalScreen *terminal;    /* while the screen is shown */
  gboolean has_warned;
};

/* ---- video.c ---- */

Video *video_new (Bios *bios); /* free it with g_free */
void video_install (Video *video);
gboolean video_service (Bios *bios, DosplugRegisters *r);

/* These work on the active page. */
int video_columns (const Video *video);
Cell *video_cells (const Video *video);
Cursor video_cursor (const Video *video);
void video_move_cursor (Video *video, Cursor cursor); /* kept inside the screen */
/* Up by `count` rows, or down if negative, or clears for 0. */
void video_scroll (Video *video, Rectangle area, int count, uint8_t attribute);
/* Prints a character that has been or will be streamed, unless the screen is shown. With
 * `attribute` negative, the cell keeps its own. */
void video_teletype (Video *video, uint8_t character, int attribute);

/* ---- ansi.c ---- */

void ansi_print (Video *video, uint8_t character);

/* ---- screen.c ---- */

/* For the ConsoleDriver. */
int32_t screen_write_for_dos (void *bios, const void *data, uint32_t count);
gboolean screen_is_shown (const Video *video);
/* For what a stream cannot do. FALSE if the screen cannot be shown. */
gboolean screen_show (Video *video);
/* Notices direct writes to video memory, and brings the terminal up to date. */
void screen_update (Video *video, gboolean guest_is_idle);
/* Before the top row scrolls away. */
void screen_keep_top_row (Video *video);
void screen_release (Video *video);
void screen_finish (Video *video);

#endif
