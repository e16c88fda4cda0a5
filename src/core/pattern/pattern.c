#include "core/pattern/pattern.h"

#include "core/base/parallel.h"
#include "core/base/sort.h"
#include "core/base/words.h"

/* ---- Canonical order ---- */

typedef enum Column
{
    COLUMN_X,
    COLUMN_Y,
    COLUMN_Z,
    COLUMN_ID,
    COLUMN_TYPE,
    COLUMN_MARK,
    COLUMN_LONGITUDE,
    COLUMN_LATITUDE,
    COLUMN_TIME, /* last, so that the other columns are those of the pattern without times */
    COLUMN_END
} Column;

/* One zero and one NaN, so that equal values have equal bytes. */
static double
tidy(double value)
{
    return isnan(value) ? NAN : value + 0.0;
}

static uint64_t
key_of_optional(const double *values, size_t row)
{
    return values != NULL ? sort_key_of_double(tidy(values[row])) : 0;
}

static uint64_t
sort_key(const Points *points, Column column, size_t row)
{
    switch (column)
    {
        case COLUMN_X:
            return sort_key_of_double(points->x[row] + 0.0);
        case COLUMN_Y:
            return sort_key_of_double(points->y[row] + 0.0);
        case COLUMN_Z:
            return key_of_optional(points->z, row);
        case COLUMN_TIME:
            return points->times != NULL ? sort_key_of_integer(points->times[row]) : 0;
        case COLUMN_ID:
            return points->ids != NULL ? sort_key_of_integer(points->ids[row]) : 0;
        case COLUMN_TYPE:
            return points->types != NULL ? points->types[row] : 0;
        case COLUMN_MARK:
            return key_of_optional(points->marks, row);
        default:
            return key_of_optional(
                column == COLUMN_LONGITUDE ? points->longitudes : points->latitudes, row);
    }
}

bool
points_are_canonical(const Points *points)
{
    for (size_t row = 1; row < points->count; row++)
    {
        Column column = COLUMN_X;

        while (column + 1 < COLUMN_END &&
               sort_key(points, column, row - 1) == sort_key(points, column, row))
            column++;
        if (sort_key(points, column, row - 1) > sort_key(points, column, row))
            return false;
    }
    return true;
}

/* Sorts rows keyed by this column, then each run of equal keys by the columns after it. */
static Status
sort_rows(Job *job, const Points *points, Column column, SortItem *rows, size_t count)
{
    TRY(sort_items(job, rows, count));
    for (size_t first = 0, end = 1; column + 1 < COLUMN_END && end <= count; end++)
    {
        TRY(job_poll_step(job, end));
        if (end < count && rows[end].key == rows[first].key)
            continue;
        if (end - first > 1)
        {
            uint64_t key = rows[first].key;

            for (size_t i = first; i < end; i++)
                rows[i].key = sort_key(points, column + 1, rows[i].payload);
            TRY(sort_rows(job, points, column + 1, rows + first, end - first));
            for (size_t i = first; i < end; i++)
                rows[i].key = key;
        }
        first = end;
    }
    return STATUS_SUCCESS;
}

/* ---- Copying chosen rows ---- */

#define ADVANCE(column, rows) ((column) = (column) != NULL ? (column) + (rows) : NULL)

Points
points_slice(const Points *points, size_t first, size_t end)
{
    Points slice = *points;

    slice.count = end - first;
    ADVANCE(slice.x, first);
    ADVANCE(slice.y, first);
    ADVANCE(slice.z, first);
    ADVANCE(slice.ids, first);
    ADVANCE(slice.types, first);
    ADVANCE(slice.marks, first);
    ADVANCE(slice.longitudes, first);
    ADVANCE(slice.latitudes, first);
    ADVANCE(slice.times, first);
    return slice;
}

typedef struct Gathering
{
    const Points *source;
    const SortItem *rows; /* keyed by x, which then need not be fetched from afar */
    double *x, *y, *z, *marks, *longitudes, *latitudes;
    int64_t *ids, *times;
    uint32_t *types;
} Gathering;

static Status
gather_chunk(Job *job, void *context, size_t first, size_t end)
{
    const Gathering *target = context;
    const Points *source = target->source;
    const SortItem *rows = target->rows;

    (void) job;
    for (size_t i = first; i < end; i++)
    {
        target->x[i] = double_of_sort_key(rows[i].key);
        target->y[i] = source->y[rows[i].payload] + 0.0;
    }
    for (size_t i = first; target->z != NULL && i < end; i++)
        target->z[i] = source->z[rows[i].payload] + 0.0;
    for (size_t i = first; target->times != NULL && i < end; i++)
        target->times[i] = source->times[rows[i].payload];
    for (size_t i = first; target->ids != NULL && i < end; i++)
        target->ids[i] = source->ids[rows[i].payload];
    for (size_t i = first; target->types != NULL && i < end; i++)
        target->types[i] = source->types[rows[i].payload];
    for (size_t i = first; target->marks != NULL && i < end; i++)
        target->marks[i] = tidy(source->marks[rows[i].payload]);
    for (size_t i = first; target->longitudes != NULL && i < end; i++)
    {
        target->longitudes[i] = source->longitudes[rows[i].payload] + 0.0;
        target->latitudes[i] = source->latitudes[rows[i].payload] + 0.0;
    }
    return STATUS_SUCCESS;
}

static Status
gather_rows(Job *job, const Points *source, const SortItem *rows, size_t count, Points *points)
{
    Gathering target = {.source = source, .rows = rows};

    TRY(ALLOCATE(job, target.x, count));
    TRY(ALLOCATE(job, target.y, count));
    if (points_are_3d(source))
        TRY(ALLOCATE(job, target.z, count));
    if (points_are_timed(source))
        TRY(ALLOCATE(job, target.times, count));
    if (source->ids != NULL)
        TRY(ALLOCATE(job, target.ids, count));
    if (source->types != NULL)
        TRY(ALLOCATE(job, target.types, count));
    if (source->marks != NULL)
        TRY(ALLOCATE(job, target.marks, count));
    if (source->longitudes != NULL && count > 0)
    {
        TRY(ALLOCATE(job, target.longitudes, count));
        TRY(ALLOCATE(job, target.latitudes, count));
    }
    *points = (Points){count,        target.x,        target.y,          target.ids,
                       target.types, target.marks,    target.longitudes, target.latitudes,
                       target.z,     source->z_range, target.times,      source->period};
    return parallel_for(job, count, CHUNK_OF_CHEAP_ITEMS, gather_chunk, &target);
}

/* ---- Building ---- */

#define OUTSIDE_KEY UINT64_MAX /* that of no finite number */

typedef struct Keying
{
    const Region *region;
    const Points *points;
    SortItem *rows;
} Keying;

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

static Status
key_rows(Job *job, void *context, size_t first, size_t end, double *outside)
{
    const Keying *keying = context;
    const Points *points = keying->points;
    bool has_ranges = points_are_3d(points) || points_are_timed(points);

    (void) job;
    for (size_t i = first; i < end; i++)
    {
        keying->rows[i] = (SortItem){sort_key(points, COLUMN_X, i), i};
        if (!region_contains(keying->region, points->x[i], points->y[i]) ||
            (has_ranges && !point_is_in_ranges(points, i)))
        {
            keying->rows[i].key = OUTSIDE_KEY;
            ++*outside;
        }
    }
    return STATUS_SUCCESS;
}

static Status
list_rows_inside(Job *job, const Region *region, const Points *points, SortItem *rows,
                 size_t *count)
{
    double outside = 0;

    TRY(parallel_sum(job, points->count, CHUNK_OF_CHEAP_ITEMS, key_rows,
                     &(Keying){region, points, rows}, 1, &outside));
    *count = points->count - (size_t) outside;
    for (size_t i = 0, kept = 0; outside > 0 && i < points->count; i++)
        if (rows[i].key != OUTSIDE_KEY)
            rows[kept++] = rows[i];
    return STATUS_SUCCESS;
}

/* Keeps the labels that these rows bear, sorted and once each, and renumbers the types to match. */
static Status
renumber_types(Job *job, const SortItem *rows, size_t count, const Labels *given, Points *points,
               Labels *labels)
{
    const char **names;
    uint32_t *numbers, *types;
    size_t borne = 0, distinct = 0;

    TRY(ALLOCATE(job, names, given->count));
    TRY(ALLOCATE_ZEROED(job, numbers, given->count));
    for (size_t i = 0; i < count; i++)
        if (points->types[rows[i].payload] != NO_TYPE)
            numbers[points->types[rows[i].payload]] = 1;
    for (size_t type = 0; type < given->count; type++)
        if (numbers[type] != 0)
            names[borne++] = given->names[type];
    TRY(sort_labels(job, names, borne));
    for (size_t i = 0; i < borne; i++)
    {
        TRY(job_poll_step(job, i));
        if (distinct == 0 || strcmp(names[i], names[distinct - 1]) != 0)
            names[distinct++] = names[i];
    }
    *labels = (Labels){distinct, names};

    for (size_t type = 0; type < given->count; type++)
    {
        TRY(job_poll_step(job, type));
        numbers[type] =
            given->names[type] != NULL ? find_label(labels, given->names[type]) : NO_TYPE;
    }
    TRY(ALLOCATE(job, types, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        types[i] = points->types[i] != NO_TYPE ? numbers[points->types[i]] : NO_TYPE;
    }
    job_free(job, numbers);
    points->types = distinct > 0 ? types : NULL;
    return STATUS_SUCCESS;
}

static bool
any_mark(const Points *points, const SortItem *rows, size_t count)
{
    for (size_t i = 0; points->marks != NULL && i < count; i++)
        if (!isnan(points->marks[rows[i].payload]))
            return true;
    return false;
}

Status
pattern_build(Job *job, const Region *region, const Points *points, const Labels *labels,
              Pattern *pattern)
{
    Points source = *points;
    Pattern built = {.region = region};
    SortItem *rows;
    size_t count;

    TRY(ALLOCATE(job, rows, source.count));
    TRY(list_rows_inside(job, region, &source, rows, &count));
    if (count > PATTERN_MAX_POINTS)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "a pattern of %zu points exceeds the limit of %zu", count,
                        PATTERN_MAX_POINTS);
    built.outside = source.count - count;
    if (source.types != NULL)
        TRY(renumber_types(job, rows, count, labels, &source, &built.labels));
    if (!any_mark(&source, rows, count))
        source.marks = NULL;
    if (count == 0)
        source.ids = NULL;
    TRY(sort_rows(job, &source, COLUMN_X, rows, count));
    TRY(gather_rows(job, &source, rows, count, &built.points));
    job_free(job, source.types);
    job_free(job, rows);
    *pattern = built;
    return STATUS_SUCCESS;
}

/* ---- Parts ---- */

Status
pattern_filter(Job *job, const Pattern *pattern, const bool *keep, Pattern *part, uint32_t **rows)
{
    Pattern kept = {.region = pattern->region, .labels = pattern->labels};
    SortItem *chosen;
    size_t count = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
        count += keep[i];
    TRY(ALLOCATE(job, chosen, count + 1));
    for (size_t i = 0, next = 0; i < pattern->points.count; next += keep[i++])
    {
        TRY(job_poll_step(job, i));
        chosen[next] = (SortItem){sort_key(&pattern->points, COLUMN_X, i), i};
    }
    TRY(gather_rows(job, &pattern->points, chosen, count, &kept.points));
    if (rows != NULL)
    {
        TRY(ALLOCATE(job, *rows, count));
        for (size_t i = 0; i < count; i++)
            (*rows)[i] = (uint32_t) chosen[i].payload;
    }
    job_free(job, chosen);
    *part = kept;
    return STATUS_SUCCESS;
}

typedef bool (*PointTest)(const Pattern *pattern, size_t i, uint32_t type);

static Status
filter_by(Job *job, const Pattern *pattern, PointTest test, uint32_t type, Pattern *part,
          uint32_t **rows)
{
    bool *keep;

    TRY(ALLOCATE(job, keep, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        keep[i] = test(pattern, i, type);
    }
    TRY(pattern_filter(job, pattern, keep, part, rows));
    job_free(job, keep);
    return STATUS_SUCCESS;
}

static bool
has_this_type(const Pattern *pattern, size_t i, uint32_t type)
{
    return type != NO_TYPE && pattern_type(pattern, i) == type;
}

static bool
has_other_type(const Pattern *pattern, size_t i, uint32_t type)
{
    return pattern_type(pattern, i) != type;
}

static bool
has_mark(const Pattern *pattern, size_t i, uint32_t type)
{
    (void) type;
    return !isnan(pattern_mark(pattern, i));
}

Status
pattern_places(Job *job, const Pattern *pattern, Pattern *places)
{
    const double *x = pattern->points.x, *y = pattern->points.y;
    Pattern bare = {pattern->region, {.count = pattern->points.count, .x = x, .y = y}, {0}, 0};
    bool *is_first;

    TRY(ALLOCATE(job, is_first, bare.points.count));
    for (size_t i = 0; i < bare.points.count; i++)
    {
        TRY(job_poll_step(job, i));
        is_first[i] = i == 0 || x[i] != x[i - 1] || y[i] != y[i - 1];
    }
    TRY(pattern_filter(job, &bare, is_first, places, NULL));
    job_free(job, is_first);
    return STATUS_SUCCESS;
}

static bool
rows_are_equal(const Points *points, size_t a, size_t b)
{
    for (Column column = COLUMN_X; column < COLUMN_END; column++)
        if (sort_key(points, column, a) != sort_key(points, column, b))
            return false;
    return true;
}

Status
pattern_find_originals(Job *job, const Pattern *pattern, bool **is_original)
{
    Points points = pattern->points;
    SortItem *rows;

    /* The sort is stable, so equal rows stay in the order of their ids. */
    points.ids = NULL;
    TRY(ALLOCATE(job, *is_original, points.count));
    TRY(ALLOCATE(job, rows, points.count));
    for (size_t i = 0; i < points.count; i++)
    {
        TRY(job_poll_step(job, i));
        rows[i] = (SortItem){sort_key(&points, COLUMN_X, i), i};
    }
    TRY(sort_rows(job, &points, COLUMN_X, rows, points.count));
    for (size_t i = 0; i < points.count; i++)
    {
        TRY(job_poll_step(job, i));
        (*is_original)[rows[i].payload] =
            i == 0 || !rows_are_equal(&points, rows[i - 1].payload, rows[i].payload);
    }
    job_free(job, rows);
    return STATUS_SUCCESS;
}

Status
pattern_deduplicate(Job *job, const Pattern *pattern, Pattern *result)
{
    bool *is_original;

    TRY(pattern_find_originals(job, pattern, &is_original));
    TRY(pattern_filter(job, pattern, is_original, result, NULL));
    job_free(job, is_original);
    result->outside = pattern->outside;
    return STATUS_SUCCESS;
}

Status
pattern_of_type(Job *job, const Pattern *pattern, uint32_t type, Pattern *part, uint32_t **rows)
{
    return filter_by(job, pattern, has_this_type, type, part, rows);
}

static Status
leave_out_missing(Job *job, const Pattern *pattern, PointTest test, const char *what, Pattern *part,
                  uint32_t **rows)
{
    size_t all = pattern->points.count;

    TRY(filter_by(job, pattern, test, NO_TYPE, part, rows));
    if (part->points.count == 0 && all > 0)
        job_warn(job, "Give them to pp_pattern(geom, region, type, mark).",
                 "the pattern has no %ss", what);
    else if (part->points.count < all)
        job_warn(job, NULL, "left out %zu of %zu points, whose %s is NULL",
                 all - part->points.count, all, what);
    return STATUS_SUCCESS;
}

Status
pattern_with_types(Job *job, const Pattern *pattern, Pattern *part, uint32_t **rows)
{
    return leave_out_missing(job, pattern, has_other_type, "type", part, rows);
}

Status
pattern_with_marks(Job *job, const Pattern *pattern, Pattern *part, uint32_t **rows)
{
    return leave_out_missing(job, pattern, has_mark, "mark", part, rows);
}

uint32_t
pattern_find_type(Job *job, const Pattern *pattern, const char *label)
{
    uint32_t type = find_label(&pattern->labels, label);
    char known[300] = "";

    if (type != NO_TYPE)
        return type;
    for (size_t i = 0; i < pattern->labels.count; i++)
        name_list_append(known, sizeof known, pattern->labels.names[i]);
    job_warn(job, NULL, "the pattern has no points of type \"%s\"; %s%s", label,
             pattern->labels.count > 0 ? "its types are " : "it has no types", known);
    return NO_TYPE;
}

Status
pattern_count_types(Job *job, const Pattern *pattern, size_t **counts)
{
    TRY(ALLOCATE_ZEROED(job, *counts, pattern->labels.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        if (pattern_type(pattern, i) != NO_TYPE)
            (*counts)[pattern_type(pattern, i)]++;
    }
    return STATUS_SUCCESS;
}

Status
check_planar(Job *job, const Pattern *pattern, const char *what)
{
    if (!points_are_3d(&pattern->points))
        return STATUS_SUCCESS;
    return job_fail_hint(job, STATUS_UNSUPPORTED,
                         "To analyse the points as seen from above, collect them with "
                         "pp_pattern, which ignores Z.",
                         "%s needs a planar pattern, not a three-dimensional one", what);
}
