#include "core/testing/quadrats.h"

#include <gsl/gsl_randist.h>

/* A smaller share of the region outside all tiles is put down to rounding. */
#define NEGLIGIBLE_SHARE 1e-6

/* The usual bound for trusting the chi-squared law, less a little for rounding. */
#define SMALL_EXPECTED_COUNT (5 - 1e-6)

/* GSL draws counts as 32-bit integers. */
#define MAX_SIMULATED_COUNT 2e9

#define SMALL_COUNTS_FORMAT                                                                        \
    "expected counts are below 5 in %zu of %zu tiles, so the p-value may be inaccurate; "          \
    "give nsim, or use larger tiles"

#define UNCOVERED_FORMAT                                                                           \
    "left out %.3g%% of the region and %.0f of %.0f points, which are in no tile"

static double
sum_of(const double *values, size_t count)
{
    double sum = 0;

    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

static bool
leaves_some_out(const QuadratCounts *counts)
{
    return counts->uncovered > NEGLIGIBLE_SHARE || counts->left_out > 0;
}

Status
quadrat_observe(Job *job, const Tessellation *tiles, const Points *points, QuadratCounts *counts)
{
    *counts = (QuadratCounts){.tiles = tiles};
    TRY(ALLOCATE_ZEROED(job, counts->observed, tiles->count));
    TRY(tessellation_count(job, tiles, points, counts->observed));
    counts->counted = sum_of(counts->observed, tiles->count);
    counts->left_out = (double) points->count - counts->counted;
    if (tiles->polygons != NULL)
        counts->uncovered = larger(1 - sum_of(tiles->areas, tiles->count) / tiles->region->area, 0);
    if (leaves_some_out(counts))
        job_warn(job, NULL, UNCOVERED_FORMAT, 100 * counts->uncovered, counts->left_out,
                 (double) points->count);
    return job_poll(job);
}

Status
quadrat_expect_uniform(Job *job, QuadratCounts *counts)
{
    const Tessellation *tiles = counts->tiles;
    double area = sum_of(tiles->areas, tiles->count);

    TRY(ALLOCATE(job, counts->expected, tiles->count));
    for (size_t tile = 0; tile < tiles->count; tile++)
    {
        TRY(job_poll_step(job, tile));
        counts->expected[tile] = area > 0 ? counts->counted * tiles->areas[tile] / area : 0;
    }
    counts->parameters = 1;
    return STATUS_SUCCESS;
}

double
pearson_statistic(const double *observed, const double *expected, size_t count)
{
    double sum = 0;

    for (size_t i = 0; i < count; i++)
        if (expected[i] > 0)
            sum += square(observed[i] - expected[i]) / expected[i];
    return sum;
}

TestResult
quadrat_test_blank(Alternative alternative)
{
    return test_result("quadrat chi-squared", word_name(alternative_words, alternative));
}

typedef struct CountSimulations
{
    const QuadratCounts *counts;
    bool conditional;
    double *expected_from; /* the sum over each tile and all after it */
    double *statistics;
} CountSimulations;

/* A multinomial draw is a binomial one for each tile in turn, of the points that are left. */
static Status
draw_counts(Job *job, const CountSimulations *work, Random *random, double *drawn, double *total)
{
    const double *expected = work->counts->expected;

    *total = 0;
    for (size_t tile = 0; tile < work->counts->tiles->count; tile++)
    {
        TRY(job_poll_step(job, tile));
        if (expected[tile] == 0)
            drawn[tile] = 0;
        else if (work->conditional)
            drawn[tile] =
                gsl_ran_binomial(RANDOM_FOR_GSL(random), expected[tile] / work->expected_from[tile],
                                 (unsigned) (work->counts->counted - *total));
        else
            drawn[tile] = gsl_ran_poisson(RANDOM_FOR_GSL(random), expected[tile]);
        *total += drawn[tile];
    }
    return job_poll(job);
}

static Status
simulate_statistic(Job *job, void *context, size_t number, Random *random)
{
    const CountSimulations *work = context;
    const double *expected = work->counts->expected;
    size_t count = work->counts->tiles->count;
    double total, statistic = 0, *drawn;

    TRY(ALLOCATE(job, drawn, count));
    /* Data with fewer points would not have been tested. */
    do
        TRY(draw_counts(job, work, random, drawn, &total));
    while (total < TEST_MIN_POINTS && !work->counts->total_is_free);

    double scale =
        work->conditional || work->counts->total_is_free ? 1 : total / work->expected_from[0];

    for (size_t tile = 0; tile < count; tile++)
        if (expected[tile] > 0)
            statistic += square(drawn[tile] - scale * expected[tile]) / (scale * expected[tile]);
    work->statistics[number] = statistic;
    return STATUS_SUCCESS;
}

static Status
simulated_tails(Job *job, const QuadratCounts *counts, const QuadratTest *test, double observed,
                Tails *tails)
{
    const MonteCarlo *simulations = &test->simulations;
    CountSimulations work = {.counts = counts, .conditional = test->conditional};
    double sum = 0;

    if (counts->counted > MAX_SIMULATED_COUNT)
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED,
                             "Leave nsim out: the chi-squared law holds for large counts.",
                             "cannot simulate the counts of more than %.0f points",
                             MAX_SIMULATED_COUNT);
    TRY(ALLOCATE(job, work.expected_from, counts->tiles->count));
    TRY(ALLOCATE(job, work.statistics, simulations->count));
    for (size_t tile = counts->tiles->count; tile-- > 0;)
    {
        TRY(job_poll_step(job, tile));
        sum += counts->expected[tile];
        work.expected_from[tile] = sum;
    }
    TRY(run_simulations(job, &simulations->random, simulations->count, simulate_statistic, &work));
    *tails = monte_carlo_tails(observed, work.statistics, simulations->count, 1);
    job_free(job, work.statistics);
    job_free(job, work.expected_from);
    return STATUS_SUCCESS;
}

Status
quadrat_test(Job *job, const QuadratCounts *counts, const QuadratTest *test, TestResult *result)
{
    size_t present = 0, small = 0;

    /* A model expects nothing of a tile without covariates. */
    for (size_t tile = 0; tile < counts->tiles->count; tile++)
        if (counts->tiles->areas[tile] > 0 && (counts->expected[tile] > 0 || counts->counted == 0))
        {
            present++;
            small += counts->expected[tile] < SMALL_EXPECTED_COUNT;
        }
    *result = quadrat_test_blank(test->alternative);
    result->n = counts->counted;
    if (present <= counts->parameters)
        test_note(result, "too few tiles: the test needs %zu with area in the region, not %zu",
                  counts->parameters + 1, present);
    else if (test_has_enough_points(result))
    {
        Tails tails;

        result->statistic =
            pearson_statistic(counts->observed, counts->expected, counts->tiles->count);
        if (test->simulations.count > 0)
        {
            TRY(simulated_tails(job, counts, test, result->statistic, &tails));
            result->nsim = (double) test->simulations.count;
        }
        else
        {
            result->df = (double) (present - counts->parameters);
            tails = chi_squared_tails(result->statistic, result->df);
            if (small > 0)
                test_note(result, SMALL_COUNTS_FORMAT, small, present);
        }
        result->p_value = p_value_for(test->alternative, tails.upper, tails.lower);
    }
    if (leaves_some_out(counts))
        test_note(result, UNCOVERED_FORMAT, 100 * counts->uncovered, counts->left_out,
                  counts->counted + counts->left_out);
    return STATUS_SUCCESS;
}
