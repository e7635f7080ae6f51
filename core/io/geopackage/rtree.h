// Fills an empty R*Tree of SQLite by writing packed nodes straight into its tables, which is many
// times quicker than inserting rows. Memory is bounded, since boxes are sorted in batches.
#ifndef TAUT_IO_GEOPACKAGE_RTREE_H
#define TAUT_IO_GEOPACKAGE_RTREE_H

#include "sqlite/database.h"

typedef struct taut_rtree taut_rtree;

// `name` is that of the virtual table. Free the tree either way.
taut_status taut_rtree_open(sqlite3 *database, const char *name, taut_rtree **tree,
                            taut_error *error);

// Quickest with ascending rows.
taut_status taut_rtree_add(taut_rtree *tree, int64_t row, taut_box box, taut_error *error);

taut_status taut_rtree_finish(taut_rtree *tree, taut_error *error);
void taut_rtree_free(taut_rtree *tree);

#endif
