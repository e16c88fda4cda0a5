/* One value for each point of a pattern, and tables of such columns by name. */
#ifndef CORE_PATTERN_COLUMN_H
#define CORE_PATTERN_COLUMN_H

#include <math.h>

#include "core/base/sort.h"
#include "core/pattern/labels.h"

/* As many as a row of PostgreSQL's can have. */
#define MAX_POINT_COLUMNS ((size_t) 1664)

/* The integer or the time of a point that has none. */
#define NO_INTEGER INT64_MIN

/* The values of these two enums are stored. */
typedef enum ColumnKind
{
    COLUMN_OF_NUMBERS = 1,  /* double, finite or NaN */
    COLUMN_OF_INTEGERS = 2, /* int64_t */
    COLUMN_OF_LABELS = 3,   /* uint32_t, positions among the labels or NO_TYPE */
    COLUMN_OF_TIMES = 4     /* int64_t, as in period.h */
} ColumnKind;

typedef enum ColumnRole
{
    ROLE_TYPE = 0x1,
    ROLE_MARK = 0x2,
    ROLE_TIME = 0x4
} ColumnRole;

#define ROLE_COUNT 3
#define ALL_ROLES ((1U << ROLE_COUNT) - 1)

typedef struct PointColumn
{
    const char *name; /* in UTF-8 */
    ColumnKind kind;
    unsigned roles;
    const void *values;
    Labels labels;
} PointColumn;

/* The columns ascend by name, in byte order. No two have the same name, or share a role. */
typedef struct ColumnTable
{
    size_t count;
    PointColumn *columns;
} ColumnTable;

/* ---- Kinds ---- */

static inline size_t
column_width(ColumnKind kind)
{
    return kind == COLUMN_OF_LABELS ? sizeof(uint32_t) : sizeof(int64_t);
}

/* As users know it: integers are numbers too. */
const char *column_kind_name(ColumnKind kind);

/* The roles that a column of this kind can have. */
unsigned column_kind_roles(ColumnKind kind);

/* ---- Values ---- */

/* One zero and one NaN, so that equal values have equal bytes. */
static inline double
tidy_number(double value)
{
    return isnan(value) ? NAN : value + 0.0;
}

/* Labels order by their positions. */
static inline uint64_t
column_key(const PointColumn *column, size_t row)
{
    if (column->kind == COLUMN_OF_NUMBERS)
        return sort_key_of_double(tidy_number(((const double *) column->values)[row]));
    return column->kind == COLUMN_OF_LABELS
               ? ((const uint32_t *) column->values)[row]
               : sort_key_of_integer(((const int64_t *) column->values)[row]);
}

static inline bool
column_lacks(const PointColumn *column, size_t row)
{
    if (column->kind == COLUMN_OF_NUMBERS)
        return isnan(((const double *) column->values)[row]);
    return column->kind == COLUMN_OF_LABELS ? ((const uint32_t *) column->values)[row] == NO_TYPE
                                            : ((const int64_t *) column->values)[row] == NO_INTEGER;
}

size_t column_count_missing(const PointColumn *column, size_t count);
bool column_is_void(const PointColumn *column, size_t count);

/* Marks the rows from `first` up to `end` as having no value. */
void column_fill_missing(ColumnKind kind, void *values, size_t first, size_t end);

/*
 * ---- Changes to a column of `count` rows ----
 *
 * Each points the column at new values where it must, and leaves the old ones as they are.
 */

/* Takes these rows, and tidies their numbers. */
Status column_gather(Job *job, PointColumn *column, const uint32_t *rows, size_t count);

/* Puts labels in byte order, once each. A label that is NULL becomes no value. */
Status column_sort_labels(Job *job, PointColumn *column, size_t count);

/* Keeps the labels that some row bears, in their order. */
Status column_drop_unborne_labels(Job *job, PointColumn *column, size_t count);

/* Integers become numbers, or sorted labels. A column of another kind stays as it is. */
Status column_convert(Job *job, PointColumn *column, size_t count, ColumnKind kind);

/* ---- Tables ---- */

/* NULL if there is none. */
PointColumn *table_column_named(ColumnTable table, const char *name);
PointColumn *table_column_in_role(ColumnTable table, ColumnRole role);

/* A table of the same values whose columns may be changed. */
Status table_copy(Job *job, ColumnTable table, ColumnTable *copy);

/* Adds a column to such a copy, or replaces the one of its name. */
Status table_put(Job *job, ColumnTable *table, PointColumn column);

/* Takes the role from the column that has it, and gives it to this one unless that is NULL. */
void table_give_role(ColumnTable table, ColumnRole role, PointColumn *column);

#endif
