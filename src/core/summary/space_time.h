/*
 * The space-time K function, which sums over the pairs that are close in both. A pair's weight is
 * Ripley's, times 2 if the time that mirrors the second point's about the first's is outside the
 * period. Times and lags stay whole microseconds, so no tie is left to rounding.
 *
 * A plan holds the observed sums, and all that stays the same when the times are dealt out anew
 * among the places.
 */
#ifndef CORE_SUMMARY_SPACE_TIME_H
#define CORE_SUMMARY_SPACE_TIME_H

#include "core/summary/pair_sums.h"

/* Distances times lags. */
#define SPACE_TIME_MAX_CELLS 100000

typedef struct SpaceTimeGrid
{
    const double *r;
    size_t r_count;
    const uint64_t *lags; /* ascending, and one at least */
    size_t lag_count;
} SpaceTimeGrid;

typedef struct SpaceTimePlan
{
    const Pattern *pattern;
    SpaceTimeGrid grid;
    double all_pairs;               /* ordered; 0 if there are too few points */
    double *space_sums, *time_sums; /* over the ordered pairs within each r, and each lag */
    double *sums; /* over those within both: for each r, and within that for each lag */
    DistanceBins bins;
    PairIndex index;
    double *beyond;      /* for each point, the distance up to which Ripley's weight is 1 */
    size_t repeats;      /* points with the place and the time of another */
    bool lags_are_short; /* too short to join two different times */
} SpaceTimePlan;

/* The pattern must have times. */
Status space_time_plan(Job *job, const Pattern *pattern, SpaceTimeGrid grid, SpaceTimePlan *plan);

/*
 * The plan's `sums` once this permutation of the rows has dealt the times out anew. There must be
 * two points at least. May run on several threads at once.
 */
Status space_time_permuted_sums(Job *job, const SpaceTimePlan *plan, const uint32_t *order,
                                double *sums);

/* The mean of one of these sums over all permutations. */
static inline double
space_time_expected_sum(const SpaceTimePlan *plan, size_t r, size_t lag)
{
    return ratio_or_nan(plan->space_sums[r] * plan->time_sums[lag], plan->all_pairs);
}

/* In the region's units and seconds. */
typedef struct SpaceTimeK
{
    double estimate, theo, excess, k_space, k_time;
} SpaceTimeK;

/* Gives them in the order of the sums. */
Status estimate_space_time_k(Job *job, const Pattern *pattern, SpaceTimeGrid grid,
                             SpaceTimeK **cells);

/*
 * Leaves in a batch, which carries the bits of the times, the neighbours from `earliest` to
 * `latest`. For space_time.c alone.
 */
SIMD_DECLARE(void, keep_between_times, Neighbours *batch, int64_t earliest, int64_t latest);

#endif
