/* A user's own personality, from a key file. docs/personalities.md has the format. */
#ifndef PLUGIN_PERSONALITY_FILE_H
#define PLUGIN_PERSONALITY_FILE_H

#include "core/calls/personality.h"

bool personality_file_read (const char *path, Profile *profile, GError **error);

#endif
