/* Nearest neighbours, the distributions of their distances, and the summary of a pattern. */
#include "pg/types/pattern.h"

#include "core/summary/statistics.h"
#include "core/summary/timed_neighbours.h"
#include "pg/types/curve.h"
#include "pg/types/times.h"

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
        if (finder->order != NULL)
        {
            row_time(rows, finder->pattern, row);
            if (neighbours[j].index != NO_POINT)
                row_time(rows, finder->pattern, neighbours[j].index);
            else
                row_null(rows);
        }
        row_end(rows);
    }
}

/* The rows of the finder's points from place `first` up to `end`. */
static void
write_run(Call *call, Rows *rows, const NeighbourFinder *finder, size_t first, size_t end)
{
    size_t k = finder->k, most = size_min(divide_rounding_up(NEIGHBOURS_AT_ONCE, k), end - first);
    Neighbour *neighbours;
    double *boundary_distances;

    call_check(call, ALLOCATE(call->job, neighbours, most * k));
    call_check(call, ALLOCATE(call->job, boundary_distances, most));
    for (; first < end; first += most)
    {
        size_t count = size_min(most, end - first);

        job_set_rounds(call->job, first, finder->pattern->points.count - first);
        call_check(
            call, find_neighbours(call->job, finder, first, count, neighbours, boundary_distances));
        for (size_t i = 0; i < count; i++)
            write_neighbours(rows, finder, finder_row(finder, first + i), neighbours + i * k,
                             boundary_distances[i]);
    }
    job_free(call->job, boundary_distances);
    job_free(call->job, neighbours);
}

/* Most of the time goes into writing the rows, so they are the measure of progress. */
static void
expect_rows(Call *call, const Pattern *pattern, size_t k)
{
    check_row_count((double) pattern->points.count * k,
                    "There are k rows for each point. Give a smaller k.");
    job_set_rounds(call->job, 0, pattern->points.count);
}

SQL_FUNCTION(pp_nn)
{
    size_t k = arg_integer(call, "k", 1, MAX_NEIGHBOURS, 1);
    const char *to_type = arg_text(call, "to_type", NULL);
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    NeighbourFinder finder;

    if (pattern == NULL)
        return return_no_rows(call);
    expect_rows(call, pattern, k);
    call_check(call, neighbour_finder_build(call->job, pattern, k, to_type, &finder));

    Rows *rows = rows_begin(call);

    write_run(call, rows, &finder, 0, pattern->points.count);
    return rows_end(rows);
}

SQL_FUNCTION(pp_nn_st)
{
    size_t k = arg_integer(call, "k", 1, MAX_NEIGHBOURS, 1);
    const char *to_type = arg_text(call, "to_type", NULL);
    const Pattern *pattern = arg_timed_pattern(call);
    TimedFinder timed;

    if (pattern == NULL)
        return return_no_rows(call);
    arg_require(call, "lag");

    LagRule rule = {lag_from_interval("lag", arg_datum(call, "lag")),
                    arg_bool(call, "earlier", false)};

    expect_rows(call, pattern, k);
    call_check(call, timed_finder_build(call->job, pattern, k, to_type, rule, &timed));

    Rows *rows = rows_begin(call);

    for (size_t first = 0; first < pattern->points.count; first = timed.run_end)
    {
        call_check(call, timed_finder_advance(call->job, &timed));
        write_run(call, rows, &timed.finder, first, timed.run_end);
    }
    return rows_end(rows);
}

static void
write_summary(Rows *rows, const Pattern *pattern, const char *type, const PatternSummary *summary)
{
    row_text(rows, type);
    row_integer(rows, (int64) summary->count);
    row_float(rows, pattern_size(pattern));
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
    const Pattern *pattern = arg_any_pattern(call, "pattern");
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

SQL_FUNCTION(pp_g)
{
    return return_curves(call, &statistic_g);
}

SQL_FUNCTION(pp_f)
{
    return return_curves(call, &statistic_f);
}

SQL_FUNCTION(pp_j)
{
    return return_curves(call, &statistic_j);
}

SQL_FUNCTION(pp_hazard)
{
    static const Word distributions[] = {{"F", 0}, {"G", 1}, {NULL, 0}};

    /* So that an error lists these two, not every summary function. */
    (void) arg_word(call, "statistic", distributions, 0);

    CurveRequest request = arg_statistic_request(call, "F");

    return return_estimates(call, &request, true);
}
