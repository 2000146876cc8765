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
} Place;

typedef struct
{
  int top, left, bottom, right; /* all inside */
} Window;

typedef struct
{
  AnsiSequence sequence;
  uint8_t attribute; /* of new text, if `has_attribute`; otherwise cells keep theirs */
  gboolean has_attribute;
  Place saved;
} Ansi;

struct Video
{
  Bios *bios;
  Machine *machine;
  DosplugHost streams; /* the session's own callbacks */
  Ansi ansi;
  Cell streamed[SCREEN_CELLS]; /* what of the first page has gone out as a stream */
  gboolean on_terminal;        /* standard output is one, that may be able to show the screen */
  Terminal *terminal;          /* while the screen is shown */
  gboolean has_warned;
};

/* ---- video.c ---- */

Video *video_new (Bios *bios); /* free it with g_free */
void video_install (Video *video);
gboolean video_service (Bios *bios, DosplugRegisters *r);

/* These work on the active page. */
int video_columns (const Video *video);
Cell *video_cells (const Video *video);
Place video_cursor (const Video *video);
void video_move_cursor (Video *video, Place place); /* kept inside the screen */
/* Up by `count` rows, or down if negative, or clears for 0. */
void video_scroll (Video *video, Window window, int count, uint8_t attribute);
/* Prints a character that has been or will be streamed, unless the screen is shown. With
 * `attribute` negative, the cell keeps its own. */
void video_teletype (Video *video, uint8_t character, int attribute);

/* ---- ansi.c ---- */

void ansi_print (Video *video, uint8_t character);

/* ---- screen.c ---- */

void screen_attach (Video *video);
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
