#include "core/intensity/sigma_search.h"

#include "core/base/sort.h"
#include "core/geometry/places.h"
#include "core/intensity/kernel.h"

/* Both in the logarithm of sigma. A Gaussian's criteria have no dips much narrower than a step. */
#define SCAN_STEP 0.45
#define PRECISION 1e-3

#define MAX_SCAN_STEPS 64
#define USUAL_REFINEMENTS 8
#define GOLDEN_SECTION 0.381966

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

typedef struct Trial
{
    double at; /* the logarithm of sigma */
    double loss;
} Trial;

typedef struct Criterion
{
    SigmaLoss loss;
    const void *context;
    size_t tried, expected; /* for reports of progress */
} Criterion;

static Status
try_at(Job *job, Criterion *criterion, double at, Trial *trial)
{
    size_t done = criterion->tried++;

    trial->at = at;
    job_set_rounds(job, done, done < criterion->expected ? criterion->expected - done : 1);
    TRY(job_poll(job));
    TRY(criterion->loss(job, criterion->context, exp(at), &trial->loss));
    if (!isfinite(trial->loss))
        trial->loss = INFINITY;
    return STATUS_SUCCESS;
}

/* To the vertex of the parabola through the three if `trusted`, or else into the wider side. */
static double
next_step(Trial left, Trial best, Trial right, bool trusted)
{
    double before = best.at - left.at, after = right.at - best.at;
    double fall = (left.loss - best.loss) * after, rise = (right.loss - best.loss) * before;
    double step = (fall * after - rise * before) / (2 * (fall + rise));
    double wider = after > before ? after : -before;

    /* At an end of the range, one small step shows whether the loss falls inward at all. */
    if (before == 0 || after == 0)
        return copysign(smaller(4 * PRECISION, fabs(wider) / 2), wider);
    if (!trusted || !isfinite(step))
        return GOLDEN_SECTION * wider;
    return fabs(step) < PRECISION / 2 ? copysign(PRECISION / 2, wider) : step;
}

/* GSL's minimisers need a strict bracket and finite values, and abort without them. */
static Status
refine(Job *job, Criterion *criterion, Trial left, Trial *best, Trial right)
{
    double earlier_widths[2] = {INFINITY, INFINITY};

    for (size_t round = 0; right.at - left.at > 2 * PRECISION; round++)
    {
        double width = right.at - left.at;
        double step = next_step(left, *best, right, width < 0.7 * earlier_widths[round % 2]);
        Trial trial;

        earlier_widths[round % 2] = width;
        TRY(try_at(job, criterion, best->at + step, &trial));
        if (trial.loss < best->loss)
        {
            *(step > 0 ? &left : &right) = *best;
            *best = trial;
        }
        else
            *(step > 0 ? &right : &left) = trial;
    }
    return STATUS_SUCCESS;
}

Status
search_sigma(Job *job, SigmaRange range, SigmaLoss loss, const void *context, double *sigma)
{
    double span = log(range.high / range.low);
    size_t steps = (size_t) clamp(ceil(span / SCAN_STEP), 4, MAX_SCAN_STEPS);
    Criterion criterion = {loss, context, 0, steps + 1 + USUAL_REFINEMENTS};
    Trial scan[MAX_SCAN_STEPS + 1], best = {NAN, INFINITY};

    for (size_t i = 0; i <= steps; i++)
        TRY(try_at(job, &criterion, log(range.low) + span * i / steps, &scan[i]));
    for (size_t i = 0; i <= steps; i++)
    {
        Trial left = scan[i - (i > 0)], dip = scan[i], right = scan[i + (i < steps)];

        if (isinf(dip.loss) || (i > 0 && left.loss <= dip.loss) || right.loss < dip.loss)
            continue;
        TRY(refine(job, &criterion, left, &dip, right));
        if (dip.loss < best.loss)
            best = dip;
    }
    job_set_rounds(job, criterion.tried, 0);
    *sigma = exp(best.at);
    warn_of_range_end(job, range, *sigma);
    return STATUS_SUCCESS;
}
