/* The scenarios that are written by hand. */
#include "tests/faults/scenario.h"

#define STEP(what, ...)                                                                            \
  {                                                                                                \
    .kind = STEP_##what, .path = __VA_ARGS__                                                       \
  }
#define WRITE(file, at, bytes, each)                                                               \
  STEP (WRITE, file, .position = (at), .count = (bytes), .piece = (each))
#define RESIZE(file, size) STEP (RESIZE, file, .position = (size))
#define PUT(file, size) STEP (CREATE, file), WRITE (file, 0, size, size), STEP (CLOSE, file)
#define STEPS(...) ((const Step[]){ __VA_ARGS__, { .kind = STEP_END } })

#define LONG "A LONG NAME.TEXT"
#define LONGER "A NAME THAT IS SO LONG THAT ITS SLOTS ARE LIKELY TO BE IN TWO SECTORS.TEXT"

/* On an image, FRAG.DAT gets the scattered clusters (see image.c), and those of GAP are free. FULL
 * has one free slot in its cluster, and the slots of LONGER start in one sector and end in the
 * next. */
/* clang-format off */
const Scenario scenario_setup = { "setup", STEPS (
  PUT ("KEEP.DAT", 1500), PUT ("DOC.TXT", 3000), PUT (LONG, 700), PUT ("GAP", 1024),
  STEP (MAKE_DIRECTORY, "DIR"), STEP (MAKE_DIRECTORY, "DIR\\SUB"), STEP (MAKE_DIRECTORY, "FULL"),
  STEP (MAKE_DIRECTORY, "EMPTY"), PUT ("DIR\\ONE.DAT", 600), PUT ("DIR\\SUB\\TWO.DAT", 100),
  PUT ("FULL\\" LONGER, 10), PUT ("FULL\\A NAME THAT TAKES FIVE SLOTS AND ONE FOR THE ENTRY.TEXT", 10),
  PUT (LONGER, 900), PUT ("FRAG.DAT", 9000), PUT ("LAST.DAT", 400), STEP (DELETE, "GAP")) };

const Scenario scenarios[] = {
  { "editor", STEPS (
      STEP (CREATE, "DOC.$$$"), WRITE ("DOC.$$$", 0, 10240, 512), STEP (CLOSE, "DOC.$$$"),
      STEP (RENAME, "DOC.TXT", "DOC.BAK"), STEP (RENAME, "DOC.$$$", "DOC.TXT"),
      STEP (DELETE, "DOC.BAK")) },
  { "replace", STEPS (
      PUT ("DOC.TXT", 5000), STEP (HIDE, "DIR\\ONE.DAT"), PUT ("FRAG.DAT", 100)) },
  { "grow", STEPS (
      STEP (OPEN, "FRAG.DAT"), STEP (OPEN, "LAST.DAT"), WRITE ("FRAG.DAT", 9000, 1500, 500),
      WRITE ("LAST.DAT", 300, 3000, 1000), STEP (COMMIT, "FRAG.DAT"), STEP (TICK, NULL),
      WRITE ("FRAG.DAT", 20000, 200, 100), WRITE ("FRAG.DAT", 13000, 200, 100),
      RESIZE ("LAST.DAT", 12000), WRITE ("LAST.DAT", 9000, 200, 100),
      STEP (CLOSE, "FRAG.DAT"), STEP (CLOSE, "LAST.DAT")) },
  { "shrink", STEPS (
      STEP (OPEN, "FRAG.DAT"), RESIZE ("FRAG.DAT", 5100), RESIZE ("FRAG.DAT", 4600),
      RESIZE ("FRAG.DAT", 2500), WRITE ("FRAG.DAT", 2500, 2000, 2000), STEP (COMMIT, "FRAG.DAT"),
      WRITE ("FRAG.DAT", 4500, 2000, 2000), RESIZE ("FRAG.DAT", 100), STEP (CLOSE, "FRAG.DAT")) },
  { "large", STEPS (
      STEP (CREATE, "BIG.DAT"), WRITE ("BIG.DAT", 0, 40000, 20000),
      WRITE ("BIG.DAT", 40000, 45000, 5000), STEP (CLOSE, "BIG.DAT")) },
  { "long-names", STEPS (
      PUT ("FULL\\ANOTHER LONG NAME.TEXT", 600), STEP (RENAME, LONG, "A NEW NAME.TEXT"),
      STEP (RENAME, LONGER, "SHORTER, BUT STILL LONG ENOUGH TO BE IN TWO SECTORS OF THE ROOT.TEXT"),
      STEP (RENAME, "A NEW NAME.TEXT", "SHORT.TXT"), STEP (DELETE, "FULL\\" LONGER)) },
  { "renames", STEPS (
      STEP (RENAME, "DOC.TXT", "DIR\\DOC.TXT"), STEP (RENAME, "FRAG.DAT", "FULL\\" LONG),
      STEP (RENAME, "DIR\\ONE.DAT", "DOC.TXT"), STEP (DELETE, "DOC.TXT")) },
  { "directories", STEPS (
      STEP (MAKE_DIRECTORY, "FULL\\NEW DIRECTORY"), STEP (RENAME, "DIR\\SUB", "EMPTY\\SUB"),
      STEP (RENAME, "DIR", "FOLDER"), STEP (DELETE, "EMPTY\\SUB\\TWO.DAT"),
      STEP (REMOVE_DIRECTORY, "EMPTY\\SUB"), STEP (REMOVE_DIRECTORY, "EMPTY"),
      STEP (MAKE_DIRECTORY, "DIR")) },
  { "fcbs", STEPS (
      STEP (FCB_CREATE, "NEW.DAT"), WRITE ("NEW.DAT", 0, 5120, 256), STEP (CLOSE, "NEW.DAT"),
      STEP (FCB_OPEN, "DOC.TXT"), WRITE ("DOC.TXT", 2560, 1024, 128), STEP (CLOSE, "DOC.TXT"),
      STEP (FCB_DELETE, "LAST.DAT"), STEP (FCB_RENAME, "NEW.DAT", "LAST.DAT")) },
  { "state", STEPS (
      STEP (CREATE, "LOG.DAT"), WRITE ("LOG.DAT", 0, 300, 100), STEP (SAVE_AND_LOAD, NULL),
      WRITE ("LOG.DAT", 300, 300, 100), STEP (CLOSE, "LOG.DAT")) },
  { "disk-change", STEPS (
      STEP (OPEN, "DOC.TXT"), WRITE ("DOC.TXT", 2900, 600, 200), STEP (CHANGE_DISK, NULL),
      WRITE ("DOC.TXT", 3500, 400, 200), STEP (CLOSE, "DOC.TXT")) },
  { NULL, NULL }
};
/* clang-format on */
