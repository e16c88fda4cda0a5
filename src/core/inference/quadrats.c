#include "core/inference/quadrats.h"

/* A smaller share of the region outside all tiles is put down to rounding. */
#define NEGLIGIBLE_SHARE 1e-6

/* The usual bound for trusting the chi-squared law, less a little for rounding. */
#define SMALL_EXPECTED_COUNT (5 - 1e-6)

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

TestResult
quadrat_test(const QuadratCounts *counts, Alternative alternative)
{
    TestResult result = quadrat_test_blank(alternative);
    size_t present = 0, small = 0;

    for (size_t tile = 0; tile < counts->tiles->count; tile++)
        if (counts->tiles->areas[tile] > 0)
        {
            present++;
            small += counts->expected[tile] < SMALL_EXPECTED_COUNT;
        }
    result.n = counts->counted;
    if (present <= counts->parameters)
        test_note(&result, "too few tiles: the test needs %zu with area in the region, not %zu",
                  counts->parameters + 1, present);
    else if (counts->counted < TEST_MIN_POINTS)
        test_note(&result, "too few points: the test needs %d, not %.0f", TEST_MIN_POINTS,
                  counts->counted);
    else
    {
        result.statistic =
            pearson_statistic(counts->observed, counts->expected, counts->tiles->count);
        result.df = (double) (present - counts->parameters);

        Tails tails = chi_squared_tails(result.statistic, result.df);

        result.p_value = p_value_for(alternative, tails.upper, tails.lower);
        if (small > 0)
            test_note(
                &result,
                "expected counts are below 5 in %zu of %zu tiles, so the p-value may be inaccurate",
                small, present);
    }
    if (leaves_some_out(counts))
        test_note(&result, UNCOVERED_FORMAT, 100 * counts->uncovered, counts->left_out,
                  counts->counted + counts->left_out);
    return result;
}
