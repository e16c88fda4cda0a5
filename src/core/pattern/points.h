/*
 * Points with their columns, in no region yet.
 *
 * A point's place and id are *fields*. All else is in a table of named columns, of which one each
 * may have the role of the type, the mark and the time. Analyses read the roles through three more
 * fields, and need not know of the table.
 *
 * Points without a table are *plain*. Their role fields count as the columns "type", "mark" and
 * "at", so whoever makes points may just fill in fields. With a table, those fields are views of
 * it: change the table, and call points_set_table.
 */
#ifndef CORE_PATTERN_POINTS_H
#define CORE_PATTERN_POINTS_H

#include "core/numeric/interval.h"
#include "core/pattern/column.h"
#include "core/pattern/period.h"

/*
 * Each field but x and y is NULL if no point has such a value. The ranges of z and of the times go
 * with their fields, and are zero without them. Ask points_are_3d and points_are_timed, which also
 * hold when there are no points.
 */
typedef struct Points
{
    size_t count;
    const double *x, *y;
    const int64_t *ids;
    const uint32_t *types;                /* positions in a list of labels */
    const double *marks;                  /* NaN for a point without one */
    const double *longitudes, *latitudes; /* as the user gave them; see lonlat_points.h */
    const double *z;
    RealInterval z_range;
    const int64_t *times;
    Period period;
    ColumnTable table;
} Points;

static inline bool
points_are_3d(const Points *points)
{
    return points->z_range.low < points->z_range.high;
}

static inline bool
points_are_timed(const Points *points)
{
    return points->period.start < points->period.end;
}

static inline bool
points_are_plain(const Points *points)
{
    return points->table.count == 0;
}

/* Whether its z and its time, if it has them, are in their ranges. */
bool point_is_in_ranges(const Points *points, size_t i);

/* ---- Fields ---- */

/* In the order in which they sort the points. */
typedef enum PointField
{
    FIELD_X,
    FIELD_Y,
    FIELD_Z,
    FIELD_ID,
    FIELD_TYPE,
    FIELD_MARK,
    FIELD_LONGITUDE,
    FIELD_LATITUDE,
    FIELD_TIME,
    FIELD_COUNT
} PointField;

/* Its kind, without values. Only the field of a role has a name, and that role. */
PointColumn field_column(PointField field);
PointField field_of_role(ColumnRole role);

bool points_have_field(const Points *points, PointField field);

/* The same with the values, but without labels. */
PointColumn points_field(const Points *points, PointField field);
void points_set_field(Points *points, PointField field, const void *values);

/* Of the pointer to the field's values. */
const void *points_field_address(const Points *points, PointField field);

/* ---- The table ---- */

/* Their table, which for plain points is laid out in `room`. `labels` are those of their types. */
ColumnTable points_table(const Points *points, const Labels *labels, PointColumn room[ROLE_COUNT]);

/* The same as a copy that may be changed. */
Status points_copy_table(Job *job, const Points *points, const Labels *labels, ColumnTable *copy);

/*
 * Gives the points this table, and the role fields and `labels` that follow from it. They have a
 * period if a column has the role of the time. A table that says no more than plain points do is
 * not kept, so that equal patterns have one form.
 */
Status points_set_table(Job *job, Points *points, ColumnTable table, Labels *labels);

/* A plain view, with the role fields but no other columns. */
static inline Points
points_without_table(const Points *points)
{
    Points plain = *points;

    plain.table = (ColumnTable){0};
    return plain;
}

/* ---- Some of the rows ---- */

/* A plain view of the points from `first` up to `end`. */
Points points_slice(const Points *points, size_t first, size_t end);

/*
 * Copies these rows of the fields from `first` on, and of the table. The role fields of points with
 * a table are left NULL, for points_set_table.
 */
Status points_gather(Job *job, const Points *source, PointField first, const uint32_t *rows,
                     size_t count, Points *points);

#endif
