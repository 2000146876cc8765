/* Interposes some of SDL, where that is a shared library. The transports work without this. It
 * keeps DOS's tick going while the timer interrupt is off or the emulator is paused, and spares
 * DOSBox 0.74 the waits that are meant for a person. */
#include "hosts/dosbox/adapter/command.h"
#include "hosts/dosbox/adapter/interpose.h"

enum
{
  SUBSYSTEM_VIDEO = 0x20,
  SPLASH_WIDTH = 640,
  SPLASH_HEIGHT = 400,
  /* cycles=max starts at 3000 and grows only after each 250 ms, most of which it sleeps. */
  HEAD_START_MILLISECONDS = 750,
  PAUSE_MICROSECONDS = 10000
};

INTERPOSER int SDL_PollEvent (void *event);
INTERPOSER int SDL_WaitEvent (void *event);
INTERPOSER void SDL_Delay (uint32_t milliseconds);
INTERPOSER uint32_t SDL_GetTicks (void);
INTERPOSER void *SDL_CreateRGBSurface (uint32_t flags, int width, int height, int depth,
                                       uint32_t red, uint32_t green, uint32_t blue, uint32_t alpha);

static uint32_t milliseconds_skipped;

static gboolean
skips_waits (void)
{
  return this_fork && this_fork->is_original && !emulated_pc.has_window;
}

/* Gives the desktop its resolution and its mouse back. */
static void
close_window (void)
{
  void (*quit) (uint32_t parts) = (void (*) (uint32_t)) dlsym (RTLD_NEXT, "SDL_QuitSubSystem");

  quit (SUBSYSTEM_VIDEO);
}

int
SDL_PollEvent (void *event)
{
  FIND_REAL (SDL_PollEvent);

  if (emulated_pc.has_window)
    process.before_exit = close_window;
  emulated_pc_tick_if_due ();
  return real (event);
}

/* DOSBox is paused. */
int
SDL_WaitEvent (void *event)
{
  while (!SDL_PollEvent (event))
    g_usleep (PAUSE_MICROSECONDS);
  return 1;
}

void
SDL_Delay (uint32_t milliseconds)
{
  FIND_REAL (SDL_Delay);

  if (skips_waits () && milliseconds_skipped < HEAD_START_MILLISECONDS)
    milliseconds_skipped += milliseconds;
  else
    real (milliseconds);
}

uint32_t
SDL_GetTicks (void)
{
  FIND_REAL (SDL_GetTicks);

  return real () + milliseconds_skipped;
}

/* DOSBox shows no splash if it gets no surface for it. Its authors ask that people do see it. */
void *
SDL_CreateRGBSurface (uint32_t flags, int width, int height, int depth, uint32_t red,
                      uint32_t green, uint32_t blue, uint32_t alpha)
{
  static gboolean splash_is_over;
  FIND_REAL (SDL_CreateRGBSurface);

  if (!skips_waits () || splash_is_over || width != SPLASH_WIDTH || height != SPLASH_HEIGHT
      || red != UINT8_MAX)
    return real (flags, width, height, depth, red, green, blue, alpha);
  splash_is_over = TRUE;
  return NULL;
}
