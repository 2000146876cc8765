/* DOS's tables in each layout. The offsets are those of Ralf Brown's list. */
#include "tests/support/guest.h"

typedef struct
{
  const char *personality;
  unsigned nul, dpb_media, sft_size, sft_name, cds_size;
} Layout;

static const Layout layouts[] = {
  { "msdos-2.11", 0x17, 0x16, 0x28, 0x04, 0 },
  { "msdos-3.30", 0x22, 0x16, 0x35, 0x20, 0x51 },
  { "msdos-4.00", 0x22, 0x17, 0x3B, 0x20, 0x58 },
};

static const uint8_t *
follow (uint16_t segment, unsigned offset)
{
  return machine_at (pc, word_at (segment, offset + 2), word_at (segment, offset));
}

TEST (tables, pointers_stay_valid_and_current_through_swaps)
{
  DosplugRegisters lists[G_N_ELEMENTS (layouts)];

  start ();
  for (const Layout *l = layouts; l < layouts + G_N_ELEMENTS (layouts); l++)
    {
      set ("dos", l->personality);
      DOS (0x5200);
      lists[l - layouts] = R;
    }
  put_file ("SUB/F.TXT", "");
  OK (0x3B00, .dx = text ("SUB"));
  open_file ("F.TXT", 0);

  const uint8_t entry = *machine_at (pc, current_psp (), 0x18 + 5);

  for (const Layout *l = layouts; l < layouts + G_N_ELEMENTS (layouts); l++)
    {
      const uint16_t es = lists[l - layouts].es, bx = lists[l - layouts].bx;

      EQ (*machine_at (pc, word_at (es, bx - 2), 0), 'M');
      EQ (*follow (es, bx), 2);
      BYTES (follow (es, bx + 4) + 6 + entry * l->sft_size + l->sft_name, "F       TXT");
      BYTES (follow (es, bx + 8) + 10, "CLOCK$  ");
      BYTES (follow (es, bx + 12) + 10, "CON     ");
      BYTES (machine_at (pc, es, bx + l->nul + 10), "NUL     ");
      if (l->cds_size)
        SAME ((const char *) follow (es, bx + 0x16) + 2 * l->cds_size, "C:\\SUB");
      else
        SAME ((const char *) follow (es, bx) + 0x1E, "SUB");
    }
}

TEST (tables, a_dpb_describes_the_disk_and_53h_builds_the_same)
{
  mount_image ('A', 1440, NULL);
  start ();
  EQ (INT (0x25, 0, .cx = 1, .bx = BUFFER), 0);
  for (const Layout *l = layouts; l < layouts + G_N_ELEMENTS (layouts); l++)
    {
      set ("dos", l->personality);
      EQ (DOS_AL (0x3200, .dx = 1), 0);

      const uint8_t *dpb = machine_at (pc, R.ds, R.bx);

      BYTES (dpb, "\0\0\0\2\0\0\1\0\2\xE0\0\x21\0\x20\x0B\x09");
      EQ (dpb[l->dpb_media], 0xF0);
      DOS (0x5300, .si = BUFFER + 11, .bp = FCB);
      EQ (memcmp (data (FCB + 2), dpb + 2, l->dpb_media - 6), 0);
      EQ ((uint8_t) *data (FCB + l->dpb_media), 0xF0);
    }
  EQ (DOS_AL (0x3200, .dx = 2), 0xFF);
  set ("dos", "msdos-1.25");
  DOS (0x0E00, .dx = 0);
  DOS (0x1F00);
  BYTES (machine_at (pc, R.ds, R.bx + 2), "\0\2\0\0\1\0\2\xE0\0");
}

TEST (tables, the_swappable_area_is_live)
{
  boot ("msdos-4.00");
  OK (0x5D06);

  const uint16_t ds = R.ds, si = R.si;

  EQ (R.dx, 0x1A);
  open_file ("ABSENT", 0);
  EQ (word_at (ds, si + 4), 2);
  EQ (long_at (ds, si + 0x0C), (uint32_t) DATA << 16 | DTA);
  EQ (word_at (ds, si + 0x10), current_psp ());
  set_word (ds, si + 0x10, 0x1234);
  EQ (current_psp (), 0x1234);
  set_word (DATA, BUFFER, 0x20);
  DOS (0x5D0A, .dx = BUFFER);
  EQ (extended_error (), 0x20);
  OK (0x5D0B);
  EQ (word_at (R.ds, R.si), 2);
}

TEST (tables, the_multiplex_calls_lead_from_a_handle_to_its_entry)
{
  start ();
  INT (0x2F, 0x1220, .bx = create_file ("F.TXT"));

  const uint8_t entry = *machine_at (pc, R.es, R.di);

  INT (0x2F, 0x1216, .bx = entry);
  BYTES (machine_at (pc, R.es, R.di + 0x20), "F       TXT");
  EQ (INT (0x2F, 0x1220, .bx = 20), -6);
  cr_expect_lt (INT (0x2F, 0x1216, .bx = 60), 0);
}
