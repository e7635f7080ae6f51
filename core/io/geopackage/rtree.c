// The layout is that described at the top of SQLite's rtree.c. A node is the tree's depth (in the
// root only), a count, and cells of a number and four floats, all big-endian. Two more tables lead
// from each row to its leaf, and from each node to its parent.
#include "io/geopackage/rtree.h"

#include "base/bytes.h"
#include "geometry/hilbert.h"

enum { ROOT = 1, CELL_SIZE = 24, FAN = 51, NODE_SIZE = 4 + FAN * CELL_SIZE };
enum { BATCH = 256 * FAN, LEVELS = 12, LINKS_AT_ONCE = 64 };

typedef struct {
    taut_box box;
    int64_t id; // Of a row or a node.
} cell;

typedef TAUT_ARRAY(cell) cell_list;

// Statements that add links to a table: one, or many, which is quicker.
typedef struct {
    sqlite3_stmt *one, *many;
} linker;

struct taut_rtree {
    sqlite3_stmt *put_node;
    linker rows, nodes;
    cell_list waiting[LEVELS]; // For a node of that height.
    int64_t last_node;
    uint32_t order[BATCH];
    int64_t holders[BATCH];
    taut_bytes node;
};

static taut_status prepare_linker(sqlite3 *database, const char *name, const char *table,
                                  linker *links, taut_error *error) {
    static const char sql[] = "INSERT OR FAIL INTO \"%w_%w\" VALUES (?,?)%s", pair[] = ",(?,?)";
    char more[LINKS_AT_ONCE * sizeof pair];
    for (size_t i = 0; i + 1 < LINKS_AT_ONCE; i++)
        memcpy(more + i * (sizeof pair - 1), pair, sizeof pair);
    TAUT_TRY(taut_sql_prepare(database, &links->one, error, sql, name, table, ""));
    return taut_sql_prepare(database, &links->many, error, sql, name, table, more);
}

taut_status taut_rtree_open(sqlite3 *database, const char *name, taut_rtree **tree,
                            taut_error *error) {
    taut_rtree *const t = *tree = taut_allocate(1, sizeof **tree);
    if (!t)
        return taut_out_of_memory(error);
    t->last_node = ROOT;
    TAUT_TRY(prepare_linker(database, name, "rowid", &t->rows, error));
    TAUT_TRY(prepare_linker(database, name, "parent", &t->nodes, error));
    return taut_sql_prepare(database, &t->put_node, error,
                            "INSERT OR REPLACE INTO \"%w_node\" VALUES (?,?)", name);
}

// Rounds away from the box, whose outside is towards `outside`.
static void add_side(taut_bytes *node, double side, float outside) {
    float rounded = (float)side;
    if (outside > 0 ? rounded < side : rounded > side)
        rounded = nextafterf(rounded, outside);
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    taut_bytes_add_big_endian(node, bits, sizeof bits);
}

// The node holds the `count` cells that `order` lists. Its box grows to cover them.
static taut_status put_node(taut_rtree *t, size_t level, const uint32_t *order, size_t count,
                            cell *node, taut_error *error) {
    t->node.count = 0;
    taut_bytes_add_big_endian(&t->node, node->id == ROOT ? level : 0, 2);
    taut_bytes_add_big_endian(&t->node, count, 2);
    for (size_t i = 0; i < count; i++) {
        const cell child = t->waiting[level].items[order[i]];
        taut_bytes_add_big_endian(&t->node, (uint64_t)child.id, 8);
        add_side(&t->node, child.box.x0, -INFINITY);
        add_side(&t->node, child.box.x1, INFINITY);
        add_side(&t->node, child.box.y0, -INFINITY);
        add_side(&t->node, child.box.y1, INFINITY);
        node->box = taut_box_join(node->box, child.box);
        t->holders[order[i]] = node->id;
    }
    taut_bytes_add(&t->node, NULL, (FAN - count) * CELL_SIZE);
    if (t->node.failed)
        return taut_out_of_memory(error);
    sqlite3_bind_int64(t->put_node, 1, node->id);
    sqlite3_bind_blob(t->put_node, 2, t->node.items, NODE_SIZE, SQLITE_STATIC);
    return taut_sql_step(t->put_node, error);
}

static taut_status put_links(const taut_rtree *t, size_t level, taut_error *error) {
    const linker *const links = level ? &t->nodes : &t->rows;
    const cell_list *const cells = &t->waiting[level];
    for (size_t done = 0; done < cells->count;) {
        const int count = cells->count - done >= LINKS_AT_ONCE ? LINKS_AT_ONCE : 1;
        sqlite3_stmt *const statement = count > 1 ? links->many : links->one;
        for (int i = 0; i < count; i++, done++) {
            sqlite3_bind_int64(statement, 2 * i + 1, cells->items[done].id);
            sqlite3_bind_int64(statement, 2 * i + 2, t->holders[done]);
        }
        TAUT_TRY(taut_sql_step(statement, error));
    }
    return TAUT_OK;
}

// Makes nodes of all the cells that wait at a level: the root, or nodes that wait at the next.
static taut_status pack(taut_rtree *t, size_t level, bool is_root, taut_error *error) {
    cell_list *const cells = &t->waiting[level];
    if (!taut_hilbert_sort(taut_box_items(cells->items, sizeof(cell)), t->order,
                           (uint32_t)cells->count, 1))
        return taut_out_of_memory(error);
    for (size_t first = 0; first < cells->count; first += FAN) {
        cell node = {TAUT_EMPTY_BOX, is_root ? ROOT : ++t->last_node};
        const size_t count = cells->count - first < FAN ? cells->count - first : FAN;
        TAUT_TRY(put_node(t, level, t->order + first, count, &node, error));
        if (!is_root && !TAUT_PUSH(t->waiting[level + 1], node))
            return taut_out_of_memory(error);
    }
    TAUT_TRY(put_links(t, level, error));
    cells->count = 0;
    return TAUT_OK;
}

// A full batch makes BATCH / FAN nodes, which divides BATCH, so no level ever holds more than one.
taut_status taut_rtree_add(taut_rtree *tree, int64_t row, taut_box box, taut_error *error) {
    if (!TAUT_PUSH(tree->waiting[0], (cell){box, row}))
        return taut_out_of_memory(error);
    for (size_t level = 0; tree->waiting[level].count == BATCH; level++)
        TAUT_TRY(pack(tree, level, false, error));
    return TAUT_OK;
}

taut_status taut_rtree_finish(taut_rtree *tree, taut_error *error) {
    for (size_t level = 0; level + 1 < LEVELS; level++) {
        const bool is_root = !tree->waiting[level + 1].items && tree->waiting[level].count <= FAN;
        TAUT_TRY(pack(tree, level, is_root, error));
        if (is_root)
            break;
    }
    return TAUT_OK;
}

static void free_linker(linker links) {
    sqlite3_finalize(links.one);
    sqlite3_finalize(links.many);
}

void taut_rtree_free(taut_rtree *tree) {
    if (!tree)
        return;
    sqlite3_finalize(tree->put_node);
    free_linker(tree->rows);
    free_linker(tree->nodes);
    for (size_t level = 0; level < LEVELS; level++)
        free(tree->waiting[level].items);
    free(tree->node.items);
    free(tree);
}
