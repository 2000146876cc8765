/* Builds a personality's jump tables from its profile and the call table. */
#include "core/calls/personality.h"

Personality *
personality_new (const Profile *profile, const FastPath fast_paths[CALL_COUNT])
{
  Personality *personality = g_new0 (Personality, 1);

  personality->profile = *profile;
  for (int id = 0; id < CALL_COUNT; id++)
    {
      const Call *call = &dos_calls[id];

      if (profile->has_call[id] && call->vector == 0x21 && call->row != ROW_SUBFUNCTION)
        {
          personality->calls[call->ah] = call;
          personality->fast[call->ah] = fast_paths[id];
        }
    }
  return personality;
}

static bool
has (const Personality *personality, const Call *call)
{
  return personality->profile.has_call[call - dos_calls];
}

const Call *
personality_call (const Personality *personality, uint8_t vector, const Registers *r)
{
  if (vector != 0x21)
    {
      const Call *call = call_find (vector, r->ax);

      return call && has (personality, call) ? call : NULL;
    }

  const Call *call = personality->calls[r->ah];

  if (call && call->row == ROW_GROUP)
    for (const Call *sub = call + 1; sub->row == ROW_SUBFUNCTION; sub++)
      if (sub->al == r->al && has (personality, sub))
        return sub;
  return call;
}
