/* A model of what a drive holds: the bytes of each file, by its path. */
#ifndef TESTS_FAULTS_TREE_H
#define TESTS_FAULTS_TREE_H

#include <stdbool.h>

#include "tests/faults/scenario.h"

/* Copies of a tree share the GBytes of a file until it is written, even if it is renamed. */
typedef GHashTable Tree;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tree, g_hash_table_unref)

Tree *tree_new (void);
Tree *tree_after_setup (void);
Tree *tree_copy (const Tree *tree);

/* NULL if there is nothing at the path. */
GBytes *tree_get (const Tree *tree, const char *path);
bool tree_is_directory (GBytes *found);
/* Takes over `contents`, which is NULL for a directory. */
void tree_put (Tree *tree, const char *path, GBytes *contents);
/* Sorted, and up to a NULL. Free the array alone. */
const char **tree_paths (const Tree *tree);

/* Does what a step does; of a write, only the first `count` bytes. */
void tree_apply (Tree *tree, const Step *step, uint32_t count);
/* The bytes that a step writes, which differ from those of any other. To be freed with g_free. */
uint8_t *step_bytes (const Step *step);
/* Whether a path is `top`, or below it. */
bool path_is_within (const char *path, const char *top);

#endif
