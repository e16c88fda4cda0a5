/* Nearest neighbours, and the summary of a pattern. */
#include "pg/pattern.h"

#include "core/summary/neighbours.h"

/* How many neighbours are found before their rows are written. */
#define NEIGHBOURS_AT_ONCE 65536

static void
write_neighbours(Rows *rows, const NeighbourFinder *finder, size_t row, const Neighbour *neighbours,
                 double boundary_distance)
{
    for (size_t j = 0; j < finder->k; j++)
    {
        row_id_and_point(rows, finder->pattern, row);
        row_integer(rows, (int64) j + 1);
        if (neighbours[j].index != NO_POINT)
            row_integer(rows, pattern_id(finder->pattern, neighbours[j].index));
        else
            row_null(rows);
        row_float(rows, neighbours[j].distance);
        row_float(rows, boundary_distance);
        row_end(rows);
    }
}

SQL_FUNCTION(pp_nn)
{
    size_t k = arg_integer(call, "k", 1, MAX_NEIGHBOURS, 1);
    const char *to_type = arg_text(call, "to_type", NULL);
    const Pattern *pattern = arg_pattern(call, "pattern");
    NeighbourFinder finder;
    Neighbour *neighbours;
    double *boundary_distances;

    if (pattern == NULL)
        return return_no_rows(call);

    size_t run = size_min(divide_rounding_up(NEIGHBOURS_AT_ONCE, k), pattern->points.count);

    call_check(call, neighbour_finder_build(call->job, pattern, k, to_type, &finder));
    call_check(call, ALLOCATE(call->job, neighbours, run * k));
    call_check(call, ALLOCATE(call->job, boundary_distances, run));

    Rows *rows = rows_begin(call);

    for (size_t first = 0; first < pattern->points.count; first += run)
    {
        size_t count = size_min(run, pattern->points.count - first);

        call_check(call, find_neighbours(call->job, &finder, first, count, neighbours,
                                         boundary_distances));
        for (size_t i = 0; i < count; i++)
            write_neighbours(rows, &finder, first + i, neighbours + i * k, boundary_distances[i]);
    }
    return rows_end(rows);
}

static void
write_summary(Rows *rows, const Pattern *pattern, const char *type, const PatternSummary *summary)
{
    row_text(rows, type);
    row_integer(rows, (int64) summary->count);
    row_float(rows, pattern->region->area);
    row_float(rows, summary->intensity);
    row_float(rows, summary->intensity_se);
    row_integer(rows, (int64) summary->duplicates);
    if (type == NULL)
        row_integer(rows, (int64) pattern->outside);
    else
        row_null(rows);
    row_float(rows, summary->mean_nn);
    row_float(rows, summary->clark_evans);
    row_end(rows);
}

SQL_FUNCTION(pp_summary)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    PatternSummary whole, *types;

    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, summarise_pattern(call->job, pattern, &whole));
    call_check(call, summarise_types(call->job, pattern, &types));

    Rows *rows = rows_begin(call);

    write_summary(rows, pattern, NULL, &whole);
    for (size_t type = 0; type < pattern->labels.count; type++)
        write_summary(rows, pattern, pattern->labels.names[type], &types[type]);
    return rows_end(rows);
}
