#include "core/pattern/pattern.h"

#include "core/base/parallel.h"
#include "core/base/words.h"
#include "core/pattern/point_order.h"

/* ---- Building ---- */

#define OUTSIDE_KEY UINT64_MAX /* that of no finite number */

typedef struct Keying
{
    const Region *region;
    const Points *points;
    SortItem *rows;
} Keying;

static Status
key_rows(Job *job, void *context, size_t first, size_t end, double *outside)
{
    const Keying *keying = context;
    const Points *points = keying->points;
    bool has_ranges = points_are_3d(points) || points_are_timed(points);

    (void) job;
    for (size_t i = first; i < end; i++)
    {
        keying->rows[i] = row_keyed_by_x(points, i);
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

typedef struct Unkeying
{
    const SortItem *items;
    double *x; /* from the keys, so that it need not be fetched from afar */
    uint32_t *rows;
} Unkeying;

static Status
unkey_rows(Job *job, void *context, size_t first, size_t end)
{
    const Unkeying *unkeying = context;

    (void) job;
    for (size_t i = first; i < end; i++)
    {
        unkeying->x[i] = double_of_sort_key(unkeying->items[i].key);
        unkeying->rows[i] = (uint32_t) unkeying->items[i].payload;
    }
    return STATUS_SUCCESS;
}

/* The same points with a table of their own, even if they are plain. */
static Status
spell_out_table(Job *job, const Points *points, const Labels *labels, Points *spelled)
{
    *spelled = *points;
    return points_copy_table(job, points, labels, &spelled->table);
}

/* Completes a pattern whose points were just gathered from such a copy of `given`. */
static Status
settle_columns(Job *job, const Points *given, Pattern *pattern)
{
    Points *points = &pattern->points;
    ColumnTable table = points->table;

    for (size_t i = 0; i < table.count; i++)
    {
        const void *gathered = table.columns[i].values;

        TRY(column_drop_unborne_labels(job, &table.columns[i], points->count));
        if (table.columns[i].values != gathered)
            job_free(job, gathered);
    }
    TRY(points_set_table(job, points, table, &pattern->labels));
    if (points_are_plain(given))
    {
        *points = points_without_table(points);
        job_free(job, table.columns);
    }
    if (points->count == 0)
        points->ids = NULL;
    return STATUS_SUCCESS;
}

Status
pattern_build(Job *job, const Region *region, const Points *points, const Labels *labels,
              Pattern *pattern)
{
    Pattern built = {.region = region};
    Points source;
    PointColumn room[ROLE_COUNT];
    ColumnTable given = points_table(points, labels, room);
    SortItem *items;
    Unkeying sorted;
    size_t count;

    TRY(ALLOCATE(job, items, points->count));
    TRY(list_rows_inside(job, region, points, items, &count));
    if (count > PATTERN_MAX_POINTS)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "a pattern of %zu points exceeds the limit of %zu", count,
                        PATTERN_MAX_POINTS);
    built.outside = points->count - count;
    TRY(spell_out_table(job, points, labels, &source));
    for (size_t i = 0; i < given.count; i++)
        TRY(column_sort_labels(job, &source.table.columns[i], source.count));
    TRY(points_sort(job, &source, items, count));

    sorted.items = items;
    TRY(ALLOCATE(job, sorted.x, count));
    TRY(ALLOCATE(job, sorted.rows, count));
    TRY(parallel_for(job, count, CHUNK_OF_CHEAP_ITEMS, unkey_rows, &sorted));
    job_free(job, items);
    TRY(points_gather(job, &source, FIELD_Y, sorted.rows, count, &built.points));
    built.points.x = sorted.x;
    job_free(job, sorted.rows);
    for (size_t i = 0; i < given.count; i++)
        if (source.table.columns[i].values != given.columns[i].values)
            job_free(job, source.table.columns[i].values);
    job_free(job, source.table.columns);

    TRY(settle_columns(job, points, &built));
    *pattern = built;
    return STATUS_SUCCESS;
}

/* ---- Parts ---- */

static Status
gather_kept(Job *job, const Points *source, const bool *keep, Points *kept, uint32_t **rows)
{
    uint32_t *chosen;
    size_t count = 0;

    for (size_t i = 0; i < source->count; i++)
        count += keep[i];
    TRY(ALLOCATE(job, chosen, count + 1));
    for (size_t i = 0, next = 0; i < source->count; next += keep[i++])
    {
        TRY(job_poll_step(job, i));
        chosen[next] = (uint32_t) i;
    }
    TRY(points_gather(job, source, FIELD_X, chosen, count, kept));
    if (rows != NULL)
        *rows = chosen;
    else
        job_free(job, chosen);
    return STATUS_SUCCESS;
}

Status
pattern_select(Job *job, const Pattern *pattern, const bool *keep, Pattern *result)
{
    Pattern kept = {.region = pattern->region};
    Points source;

    TRY(spell_out_table(job, &pattern->points, &pattern->labels, &source));
    TRY(gather_kept(job, &source, keep, &kept.points, NULL));
    job_free(job, source.table.columns);
    TRY(settle_columns(job, &pattern->points, &kept));
    *result = kept;
    return STATUS_SUCCESS;
}

Status
pattern_filter(Job *job, const Pattern *pattern, const bool *keep, Pattern *part, uint32_t **rows)
{
    Pattern kept = {.region = pattern->region, .labels = pattern->labels};
    Points source = points_without_table(&pattern->points);

    TRY(gather_kept(job, &source, keep, &kept.points, rows));
    *part = kept;
    return STATUS_SUCCESS;
}

typedef bool (*PointTest)(const Pattern *pattern, size_t i, uint32_t type);

static Status
test_points(Job *job, const Pattern *pattern, PointTest test, uint32_t type, bool **passed)
{
    TRY(ALLOCATE(job, *passed, pattern->points.count));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        (*passed)[i] = test(pattern, i, type);
    }
    return STATUS_SUCCESS;
}

static Status
filter_by(Job *job, const Pattern *pattern, PointTest test, uint32_t type, Pattern *part,
          uint32_t **rows)
{
    bool *keep;

    TRY(test_points(job, pattern, test, type, &keep));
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

Status
pattern_deduplicate(Job *job, const Pattern *pattern, Pattern *result)
{
    bool *is_original;

    TRY(points_find_originals(job, &pattern->points, &is_original));
    TRY(pattern_select(job, pattern, is_original, result));
    job_free(job, is_original);
    result->outside = pattern->outside;
    return STATUS_SUCCESS;
}

Status
pattern_select_type(Job *job, const Pattern *pattern, uint32_t type, Pattern *result)
{
    bool *keep;

    TRY(test_points(job, pattern, has_this_type, type, &keep));
    TRY(pattern_select(job, pattern, keep, result));
    job_free(job, keep);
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
    const char *hint = points_are_plain(&pattern->points)
                           ? "Give them to pp_pattern(geom, region, type, mark)."
                           : CHOOSE_COLUMN_HINT;

    TRY(filter_by(job, pattern, test, NO_TYPE, part, rows));
    if (part->points.count == 0 && all > 0)
        job_warn(job, hint, "the pattern has no %ss", what);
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
    job_warn(job,
             pattern->labels.count == 0 && !points_are_plain(&pattern->points) ? CHOOSE_COLUMN_HINT
                                                                               : NULL,
             "the pattern has no points of type \"%s\"; %s%s", label,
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
