#include "core/pattern/points.h"

#include "core/geometry/cuboid.h"

bool
point_is_in_ranges(const Points *points, size_t i)
{
    RealInterval range = points->z_range;

    if (points_are_3d(points) && !(points->z[i] >= range.low - z_tolerance(range) &&
                                   points->z[i] <= range.high + z_tolerance(range)))
        return false;
    return !points_are_timed(points) ||
           (points->times[i] >= points->period.start && points->times[i] <= points->period.end);
}

/* ---- Fields ---- */

static const struct
{
    size_t offset;
    PointColumn column;
} fields[FIELD_COUNT] = {
    [FIELD_X] = {offsetof(Points, x), {.kind = COLUMN_OF_NUMBERS}},
    [FIELD_Y] = {offsetof(Points, y), {.kind = COLUMN_OF_NUMBERS}},
    [FIELD_Z] = {offsetof(Points, z), {.kind = COLUMN_OF_NUMBERS}},
    [FIELD_ID] = {offsetof(Points, ids), {.kind = COLUMN_OF_INTEGERS}},
    [FIELD_TYPE] = {offsetof(Points, types), {"type", COLUMN_OF_LABELS, .roles = ROLE_TYPE}},
    [FIELD_MARK] = {offsetof(Points, marks), {"mark", COLUMN_OF_NUMBERS, .roles = ROLE_MARK}},
    [FIELD_LONGITUDE] = {offsetof(Points, longitudes), {.kind = COLUMN_OF_NUMBERS}},
    [FIELD_LATITUDE] = {offsetof(Points, latitudes), {.kind = COLUMN_OF_NUMBERS}},
    [FIELD_TIME] = {offsetof(Points, times), {"at", COLUMN_OF_TIMES, .roles = ROLE_TIME}}};

/* In the order of their names. */
static const PointField role_fields[ROLE_COUNT] = {FIELD_TIME, FIELD_MARK, FIELD_TYPE};

PointColumn
field_column(PointField field)
{
    return fields[field].column;
}

PointField
field_of_role(ColumnRole role)
{
    return role == ROLE_TYPE ? FIELD_TYPE : role == ROLE_MARK ? FIELD_MARK : FIELD_TIME;
}

const void *
points_field_address(const Points *points, PointField field)
{
    return (const char *) points + fields[field].offset;
}

PointColumn
points_field(const Points *points, PointField field)
{
    PointColumn column = field_column(field);

    memcpy(&column.values, points_field_address(points, field), sizeof column.values);
    return column;
}

void
points_set_field(Points *points, PointField field, const void *values)
{
    memcpy((char *) points + fields[field].offset, &values, sizeof values);
}

bool
points_have_field(const Points *points, PointField field)
{
    if (field == FIELD_Z)
        return points_are_3d(points);
    if (field == FIELD_TIME)
        return points_are_timed(points);
    return field <= FIELD_Y || points_field(points, field).values != NULL;
}

/* ---- The table ---- */

ColumnTable
points_table(const Points *points, const Labels *labels, PointColumn room[ROLE_COUNT])
{
    size_t count = 0;

    if (!points_are_plain(points))
        return points->table;
    for (const PointField *field = role_fields; field < role_fields + ROLE_COUNT; field++)
        if (points_have_field(points, *field))
        {
            room[count] = points_field(points, *field);
            if (*field == FIELD_TYPE && labels != NULL)
                room[count].labels = *labels;
            count++;
        }
    return (ColumnTable){count, room};
}

Status
points_copy_table(Job *job, const Points *points, const Labels *labels, ColumnTable *copy)
{
    PointColumn room[ROLE_COUNT];

    return table_copy(job, points_table(points, labels, room), copy);
}

Status
points_set_table(Job *job, Points *points, ColumnTable table, Labels *labels)
{
    size_t plain_columns = 0;

    *labels = (Labels){0};
    for (const PointField *field = role_fields; field < role_fields + ROLE_COUNT; field++)
    {
        PointColumn plain = field_column(*field);
        const PointColumn *column = table_column_in_role(table, plain.roles);

        points_set_field(points, *field, NULL);
        if (column == NULL || (*field != FIELD_TIME && column_is_void(column, points->count)))
            continue;

        PointColumn view = *column;

        TRY(column_convert(job, &view, points->count, plain.kind));
        points_set_field(points, *field, view.values);
        if (*field == FIELD_TYPE)
            *labels = view.labels;
        plain_columns += column->kind == plain.kind && strcmp(column->name, plain.name) == 0;
    }
    points->table = plain_columns < table.count ? table : (ColumnTable){0};
    return STATUS_SUCCESS;
}

/* ---- Some of the rows ---- */

Points
points_slice(const Points *points, size_t first, size_t end)
{
    Points slice = points_without_table(points);

    slice.count = end - first;
    for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
    {
        PointColumn column = points_field(points, field);

        if (column.values != NULL)
            points_set_field(&slice, field,
                             (const char *) column.values + first * column_width(column.kind));
    }
    return slice;
}

Status
points_gather(Job *job, const Points *source, PointField first, const uint32_t *rows, size_t count,
              Points *points)
{
    Points gathered = {.count = count, .z_range = source->z_range, .period = source->period};

    for (PointField field = first; field < FIELD_COUNT; field++)
    {
        PointColumn column = points_field(source, field);

        if (!points_have_field(source, field) || (column.roles != 0 && !points_are_plain(source)))
            continue;
        TRY(column_gather(job, &column, rows, count));
        points_set_field(&gathered, field, column.values);
    }
    TRY(table_copy(job, source->table, &gathered.table));
    for (size_t i = 0; i < gathered.table.count; i++)
        TRY(column_gather(job, &gathered.table.columns[i], rows, count));
    if (count == 0)
        gathered.longitudes = gathered.latitudes = NULL;
    *points = gathered;
    return STATUS_SUCCESS;
}
