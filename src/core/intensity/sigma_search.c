#include "core/intensity/sigma_search.h"

#include "core/base/sort.h"
#include "core/geometry/places.h"
#include "core/intensity/kernel.h"
#include "core/numeric/minimum.h"

/* Both in the logarithm of sigma. A Gaussian's criteria have no dips much narrower than a step. */
#define SCAN_STEP 0.45
#define PRECISION 1e-3

/* ---- The range ---- */

/* In no particular order. */
static Status
nearest_distances(Job *job, const Points *points, double *distances)
{
    const TreeNode **leaves;
    size_t leaf_count;
    Tree tree;

    TRY(tree_build(job, points->x, points->y, points->count, PLACES_PER_LEAF, &tree));
    TRY(list_leaves(job, &tree, &leaves, &leaf_count));
    for (size_t i = 0; i < leaf_count; i++)
    {
        double found[MAX_PLACES];
        Places places;

        TRY(job_poll(job));
        places_of_leaf(&tree, leaves[i], NULL, &places);
        fill_doubles(found, MAX_PLACES, INFINITY);
        SIMD_SELECT(job_cpu(job), lower_to_nearest_point)(&places, &tree, found);
        memcpy(distances + leaves[i]->first, found, places.count * sizeof *found);
    }
    job_free(job, leaves);
    tree_free(job, &tree);
    return STATUS_SUCCESS;
}

/*
 * Below half the least distance between places, a kernel sees only how the coordinates were
 * rounded. The other bounds keep out points that were meant to coincide and differ in their last
 * digits.
 */
static Status
choose_range(Job *job, const Pattern *places, double *distances, SigmaRange *range)
{
    const Region *region = places->region;
    size_t count = places->points.count;

    TRY(sort_doubles(job, distances, count));
    range->high = diagonal_of(region->box) / 2;
    range->low = larger(larger(distances[0] / 2, distances[count / 2] / 10),
                        1e-3 * sqrt(region->area / count));
    range->low = larger(smaller(range->low, range->high / 4), LEAST_SIGMA * region->tolerance);
    range->high = larger(range->high, 2 * range->low);
    return STATUS_SUCCESS;
}

Status
measure_spacing(Job *job, const Pattern *pattern, Spacing *spacing)
{
    size_t count = pattern->points.count;
    double *distances, squares = 0;
    Pattern places;

    *spacing = (Spacing){0, {NAN, .high = NAN}};
    TRY(pattern_places(job, pattern, &places));
    if (places.points.count < 2)
    {
        job_warn(job, "Choose a sigma yourself.",
                 "there is no bandwidth, because all points are at one place");
        return STATUS_SUCCESS;
    }
    TRY(ALLOCATE(job, distances, count));
    TRY(nearest_distances(job, &pattern->points, distances));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        squares += square(distances[i]);
    }
    spacing->root_mean_square = sqrt(squares / count);
    if (places.points.count < count)
    {
        job_warn(job,
                 "Remove repeated records, or undo the rounding of coordinates with pp_jitter.",
                 "%zu of %zu points coincide with an earlier one, which distorts the bandwidth",
                 count - places.points.count, count);
        TRY(nearest_distances(job, &places.points, distances));
    }
    TRY(choose_range(job, &places, distances, &spacing->range));
    job_free(job, distances);
    job_free(job, places.points.x);
    job_free(job, places.points.y);
    return STATUS_SUCCESS;
}

void
warn_of_range_end(Job *job, SigmaRange range, double sigma)
{
    bool lowest = sigma < range.low * (1 + 3 * PRECISION);
    const char *hint = lowest ? range.hint_if_low : range.hint_if_high;

    if (hint == NULL)
        hint = lowest ? "Rounded or coincident points do this. Try another method."
                      : "The points show no variation in intensity at the scales searched.";
    if (lowest || sigma > range.high * (1 - 3 * PRECISION))
        job_warn(job, hint, "the best sigma is the %s of those searched, from %.3g to %.3g",
                 lowest ? "smallest" : "largest", range.low, range.high);
}

/* ---- The search ---- */

Status
search_sigma(Job *job, SigmaRange range, SigmaLoss loss, const void *context, double *sigma)
{
    MinimumSearch search = {range.low, range.high, SCAN_STEP, PRECISION, loss, context, true};
    Minimum best;

    TRY(find_minimum(job, &search, &best));
    *sigma = best.at;
    warn_of_range_end(job, range, *sigma);
    return STATUS_SUCCESS;
}
