/* A personality: which DOS this is. It is data, and swapping it is a change of pointer. */
#ifndef CORE_CALLS_PERSONALITY_H
#define CORE_CALLS_PERSONALITY_H

#include "core/calls/calls.h"

typedef enum
{
#define QUIRK(name, ...) QUIRK_##name,
#include "core/calls/quirks.def"
#undef QUIRK
  QUIRK_COUNT
} Quirk;

/* How we know of a behaviour: from a real kernel's answers, its source, or documents about it. */
typedef enum
{
  EVIDENCE_RECORDED,
  EVIDENCE_SOURCE,
  EVIDENCE_DOCUMENTED
} QuirkEvidence;

typedef struct
{
  const char *name;
  QuirkEvidence evidence;
  const char *meaning;
} QuirkInfo;

extern const QuirkInfo dos_quirks[QUIRK_COUNT];

/* The shape of the list of lists, DPB, CDS and SFT. */
typedef enum
{
  LAYOUT_1,
  LAYOUT_2,
  LAYOUT_3,
  LAYOUT_4,
  LAYOUT_COUNT
} Layout;

enum
{
  PERSONALITY_NAME_SIZE = 32
};

/* What makes one DOS differ from another. */
typedef struct
{
  char name[PERSONALITY_NAME_SIZE];
  const char *title; /* static; a user's personality has its base's */
  const char *basis; /* static: what it was checked against, and its score; NULL for a user's */
  uint8_t major, minor, oem, revision;
  Layout layout;
  bool has_call[CALL_COUNT];
  bool has_quirk[QUIRK_COUNT];
} Profile;

/* A way round the dispatcher. `run` returns DOS_OK, or DOS_PENDING to decline with nothing done. */
typedef struct
{
  Handler run;
  uint16_t reads, changes;
  bool clears_carry, forgets_locus;
} FastPath;

/* A profile, and the jump tables built from it. */
typedef struct
{
  Profile profile;
  const Call *calls[256]; /* by AH; NULL where this DOS has nothing */
  FastPath fast[256];
} Personality;

#define DEFAULT_PERSONALITY "msdos-5.00"

/* The built-in profiles, oldest first. Both are false when there is no such one. */
bool profile_at (unsigned index, Profile *profile);
bool profile_named (const char *name, Profile *profile);
const char *profile_name_at (uint32_t index); /* NULL past the last */
/* A group takes MS-DOS's subfunctions with it, and a subfunction brings its group. */
void profile_set_call (Profile *profile, CallId id, bool on);
bool profile_equal (const Profile *a, const Profile *b);
/* The built-in names with commas between, as a new string. */
char *profile_names (void);

/* Free with g_free. */
Personality *personality_new (const Profile *profile, const FastPath fast_paths[CALL_COUNT]);
/* The row that answers a call on this DOS, or NULL. */
const Call *personality_call (const Personality *personality, uint8_t vector, const Registers *r);

#endif
