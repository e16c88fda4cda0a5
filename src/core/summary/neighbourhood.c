#include "core/summary/neighbourhood.h"

#include <float.h>
#include <string.h>

/* How many tallies, or neighbours, are held at a time. */
#define ITEMS_AT_ONCE 262144

/* ---- Tallies ---- */

Status
neighbourhoods_build(Job *job, const Pattern *pattern, double radius, size_t k,
                     Neighbourhoods *neighbourhoods)
{
    const Region *region = pattern->region;
    size_t width = size_max(pattern->labels.count, 1), unmarked = 0;

    *neighbourhoods = (Neighbourhoods){
        .pattern = pattern,
        .width = width,
        .run =
            size_min(divide_rounding_up(ITEMS_AT_ONCE, size_max(width, k)), pattern->points.count),
        .radius = smaller(radius, 2 * diagonal_of(region->box)) + region->tolerance};
    for (size_t i = 0; pattern->points.marks != NULL && i < pattern->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        unmarked += isnan(pattern->points.marks[i]) != 0;
    }
    if (unmarked > 0)
        job_warn(job, NULL, "left out of the marks' figures %zu of %zu points, whose mark is NULL",
                 unmarked, pattern->points.count);
    if (k > 0)
        return neighbour_finder_build(job, pattern, k, NULL, &neighbourhoods->finder);
    return pair_index_build(job, pattern, neighbourhoods->radius, &neighbourhoods->index);
}

static inline void
add_to_tally(const Pattern *pattern, size_t row, Tally *tallies)
{
    Tally *tally = &tallies[pattern->labels.count > 0 ? pattern->points.types[row] : 0];
    double mark = pattern_mark(pattern, row);

    tally->count++;
    if (isnan(mark))
        return;
    tally->least = tally->marked > 0 ? smaller(mark, tally->least) : mark;
    tally->greatest = tally->marked > 0 ? larger(mark, tally->greatest) : mark;
    tally->sum += mark;
    tally->marked++;
}

static Status
tally_nearest(Job *job, const Neighbourhoods *neighbourhoods, size_t first, size_t count,
              Tally *tallies)
{
    size_t k = neighbourhoods->finder.k;
    Neighbour *neighbours;
    double *boundary_distances;

    TRY(ALLOCATE(job, neighbours, count * k));
    TRY(ALLOCATE(job, boundary_distances, count));
    TRY(find_neighbours(job, &neighbourhoods->finder, first, count, neighbours,
                        boundary_distances));
    for (size_t i = 0; i < count * k; i++)
        if (neighbours[i].distance <= neighbourhoods->radius)
            add_to_tally(neighbourhoods->pattern, neighbours[i].index,
                         tallies + i / k * neighbourhoods->width);
    job_free(job, boundary_distances);
    job_free(job, neighbours);
    return STATUS_SUCCESS;
}

typedef struct Tallying
{
    const Neighbourhoods *neighbourhoods;
    Tally *tallies;
} Tallying;

static Status
tally_batch(Job *job, const void *context, Neighbours *neighbours, double *sums)
{
    const Tallying *tallying = context;
    Tally *tallies = tallying->tallies + neighbours->centre * tallying->neighbourhoods->width;

    (void) job;
    (void) sums;
    for (size_t i = 0; i < neighbours->count; i++)
        add_to_tally(tallying->neighbourhoods->pattern, neighbours->rows[i], tallies);
    return STATUS_SUCCESS;
}

static Status
tally_within_radius(Job *job, const Neighbourhoods *neighbourhoods, size_t first, size_t count,
                    Tally *tallies)
{
    const Pattern *pattern = neighbourhoods->pattern;
    Pattern run = {.region = pattern->region,
                   .points = {count, .x = pattern->points.x + first, pattern->points.y + first}};
    PairIndex centres;
    uint32_t *rows;

    TRY(ALLOCATE(job, rows, count));
    for (size_t i = 0; i < count; i++)
        rows[i] = (uint32_t) (first + i);
    TRY(pair_index_build_like(job, &run, &neighbourhoods->index, &centres));
    TRY(pair_walk(job,
                  &(PairWalk){.neighbours = &neighbourhoods->index,
                              .centres = &centres,
                              .centre_rows = rows,
                              .details = PAIR_ROWS,
                              .visit = tally_batch,
                              .context = &(Tallying){neighbourhoods, tallies}},
                  NULL));
    pair_index_free(job, &centres);
    job_free(job, rows);
    return STATUS_SUCCESS;
}

Status
tally_neighbours(Job *job, const Neighbourhoods *neighbourhoods, size_t first, size_t count,
                 Tally *tallies)
{
    memset(tallies, 0, count * neighbourhoods->width * sizeof *tallies);
    if (neighbourhoods->finder.k > 0)
        return tally_nearest(job, neighbourhoods, first, count, tallies);
    return tally_within_radius(job, neighbourhoods, first, count, tallies);
}

/* ---- The nearest-neighbour correlation ---- */

/* Of pairs (a, b), updated as Welford does, so that a large mean costs no digits. */
typedef struct Comoments
{
    size_t count;
    double mean_a, mean_b;
    double aa, ab, bb; /* sums of products of deviations */
} Comoments;

static void
add_pair(Comoments *moments, double a, double b)
{
    double step_a = a - moments->mean_a, step_b = b - moments->mean_b;

    moments->count++;
    moments->mean_a += step_a / moments->count;
    moments->mean_b += step_b / moments->count;
    moments->aa += step_a * (a - moments->mean_a);
    moments->ab += step_a * (b - moments->mean_b);
    moments->bb += step_b * (b - moments->mean_b);
}

/* The marks are taken in multiples of `unit`. */
static Status
pair_with_nearest(Job *job, const Pattern *pattern, double unit, Comoments *moments)
{
    const Points *points = &pattern->points;
    size_t run = size_min(ITEMS_AT_ONCE, points->count);
    NeighbourFinder finder;
    Neighbour *nearest;
    double *boundary_distances;

    TRY(neighbour_finder_build(job, pattern, 1, NULL, &finder));
    TRY(ALLOCATE(job, nearest, run));
    TRY(ALLOCATE(job, boundary_distances, run));
    for (size_t first = 0; first < points->count; first += run)
    {
        size_t count = size_min(run, points->count - first);

        TRY(find_neighbours(job, &finder, first, count, nearest, boundary_distances));
        for (size_t i = 0; i < count; i++)
            if (nearest[i].distance <= boundary_distances[i] + pattern->region->tolerance)
                add_pair(moments, points->marks[first + i] / unit,
                         points->marks[nearest[i].index] / unit);
    }
    return STATUS_SUCCESS;
}

/* The mean is in units of a power of two near the largest mark, and 0 if it is only rounding. */
static Status
measure_marks(Job *job, const Points *points, double *unit, double *mean)
{
    double largest = DBL_MIN, sum = 0, absolute_sum = 0;

    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        largest = larger(fabs(points->marks[i]), largest);
    }
    *unit = ldexp(1, ilogb(largest));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        sum += points->marks[i] / *unit;
        absolute_sum += fabs(points->marks[i] / *unit);
    }
    *mean = fabs(sum) > 1e-12 * absolute_sum ? sum / points->count : 0;
    return STATUS_SUCCESS;
}

Status
nearest_correlation(Job *job, const Pattern *pattern, NearestCorrelation *result)
{
    Comoments moments = {0};
    double unit, mean;

    *result = (NearestCorrelation){NAN, NAN, NAN, 0};
    if (pattern->points.count < 2)
        return STATUS_SUCCESS;
    TRY(measure_marks(job, &pattern->points, &unit, &mean));
    TRY(pair_with_nearest(job, pattern, unit, &moments));
    if (moments.count == 0)
    {
        job_warn(job, NULL, "every point is nearer to the boundary than to another point");
        return STATUS_SUCCESS;
    }

    double product = moments.ab / moments.count + moments.mean_a * moments.mean_b;

    *result = (NearestCorrelation){product * unit * unit, ratio_or_nan(product, square(mean)), NAN,
                                   moments.count};
    if (mean == 0)
        job_warn(job, NULL, "the mean mark is 0, so the mean product cannot be normalised");
    if (moments.aa > 0 && moments.bb > 0)
        result->correlation = clamp(moments.ab / sqrt(moments.aa) / sqrt(moments.bb), -1, 1);
    else if (moments.count > 1)
        job_warn(job, NULL, "the marks of the points, or of their neighbours, are all equal");
    return STATUS_SUCCESS;
}
