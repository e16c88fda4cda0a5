#include "core/testing/space_time_test.h"

typedef struct Permuting
{
    SpaceTimePlan plan;
    size_t cell_count;
    double *roots; /* of E, for each cell */
    double *scores;
} Permuting;

/* The sum of O / sqrt(E). It ranks as the statistic does, and no cancellation blurs its ties. */
static double
score_of(const Permuting *work, const double *sums)
{
    double total = 0;

    for (size_t cell = 0; cell < work->cell_count; cell++)
        total += work->roots[cell] > 0 ? sums[cell] / 2 / work->roots[cell] : 0;
    return total;
}

static Status
permute_times(Job *job, void *context, size_t number, Random *random)
{
    const Permuting *work = context;
    size_t count = work->plan.pattern->points.count;
    uint32_t *order;
    double *sums;

    TRY(ALLOCATE(job, sums, work->cell_count));
    TRY(ALLOCATE(job, order, count));
    TRY(random_permutation(job, random, order, count));
    TRY(space_time_permuted_sums(job, &work->plan, order, sums));
    work->scores[number] = score_of(work, sums);
    return STATUS_SUCCESS;
}

TestResult
space_time_test_blank(void)
{
    return test_result("space-time", word_name(alternative_words, ALTERNATIVE_CLUSTERED));
}

Status
space_time_test(Job *job, const Pattern *pattern, SpaceTimeGrid grid, const MonteCarlo *simulations,
                TestResult *result)
{
    Permuting work = {.cell_count = grid.r_count * grid.lag_count};
    double observed, expected = 0;

    *result = space_time_test_blank();
    result->n = (double) pattern->points.count;
    TRY(space_time_plan(job, pattern, grid, &work.plan));
    if (!test_has_enough_points(result))
        return STATUS_SUCCESS;
    if (work.plan.repeats > 0)
        test_note(result,
                  "%zu of the points repeat another's place and time, which looks like contagion: "
                  "see pp_deduplicate",
                  work.plan.repeats);
    if (work.plan.lags_are_short && work.plan.time_sums[grid.lag_count - 1] > 0)
        test_note(result, "the lags are so short that they join only equal times");
    TRY(ALLOCATE(job, work.roots, work.cell_count));
    for (size_t k = 0, cell = 0; k < grid.r_count; k++)
        for (size_t l = 0; l < grid.lag_count; l++, cell++)
            expected += work.roots[cell] = sqrt(space_time_expected_sum(&work.plan, k, l) / 2);
    if (expected == 0)
    {
        test_note(result, "no two points are within the %s",
                  work.plan.space_sums[grid.r_count - 1] == 0 ? "greatest r" : "longest lag");
        return STATUS_SUCCESS;
    }
    observed = score_of(&work, work.plan.sums);
    TRY(ALLOCATE(job, work.scores, simulations->count));
    TRY(run_simulations(job, &simulations->random, simulations->count, permute_times, &work));
    result->statistic = observed - expected;
    result->p_value = monte_carlo_tails(observed, work.scores, simulations->count, 1).upper;
    result->nsim = (double) simulations->count;
    return STATUS_SUCCESS;
}
