/* On 1,000 uniform patterns, each test at the 5% level must reject about 50. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

#include "core/envelope/block_variance.h"
#include "core/summary/neighbours.h"
#include "core/summary/statistics.h"
#include "core/testing/clark_evans.h"
#include "core/testing/dispersion.h"
#include "support/fixtures.h"

#define PATTERNS 1000

/* The 0.05% and 99.95% points of the binomial law of 1,000 trials with p = 0.05. */
#define FEWEST_REJECTIONS 29
#define MOST_REJECTIONS 74

#define MAX_P_VALUES 4

/* Writes p-values for one pattern. It may draw from `random`. */
typedef Status (*Trial)(Job *job, const void *input, const Pattern *pattern, Random *random,
                        double *p_values);

typedef struct Calibration
{
    const Region *region;
    size_t points;
    Trial trial;
    const void *input;
    double p_values[PATTERNS][MAX_P_VALUES];
} Calibration;

/* The patterns come by rejection, so they share no code with the tests' own simulations. */
static Status
run_trial(Job *job, void *context, size_t number, Random *random)
{
    Calibration *work = context;
    Pattern pattern = uniform_pattern(job, work->region, work->points, random_bits(random));

    return work->trial(job, work->input, &pattern, random, work->p_values[number]);
}

static void
assert_calibrated(Job *job, const Region *region, size_t points, Trial trial, const void *input,
                  size_t p_count)
{
    Calibration work = {region, points, trial, input, {{0}}};
    Random random = random_stream(1, "calibration");

    assert_success(job, run_simulations(job, &random, PATTERNS, run_trial, &work));
    for (size_t test = 0; test < p_count; test++)
    {
        size_t rejections = 0;

        for (size_t i = 0; i < PATTERNS; i++)
        {
            assert_false(isnan(work.p_values[i][test]));
            rejections += work.p_values[i][test] <= 0.05;
        }
        assert_in_range(rejections, FEWEST_REJECTIONS, MOST_REJECTIONS);
    }
}

/* ---- Clark-Evans ---- */

static Status
normal_trial(Job *job, const void *moments, const Pattern *pattern, Random *random, double *p)
{
    PatternSummary summary;

    (void) random;
    TRY(summarise_pattern(job, pattern, &summary));

    Tails tails = nearest_tails(moments, summary.mean_nn);

    for (Alternative side = ALTERNATIVE_TWO_SIDED; side <= ALTERNATIVE_REGULAR; side++)
        p[side] = p_value_for(side, tails.lower, tails.upper);
    return STATUS_SUCCESS;
}

static void
assert_normal_test_calibrated(Job *job, const Region *region, size_t points)
{
    NearestMoments moments;

    assert_success(job, nearest_moments(job, region, points, 0, &moments));
    assert_calibrated(job, region, points, normal_trial, &moments, 3);
}

static void
the_normal_clark_evans_test_is_calibrated_in_every_region(void **state)
{
    for (size_t i = 0; i < TEST_REGION_COUNT; i++)
        assert_normal_test_calibrated(*state, test_region(*state, i), i < SHAPE_COUNT ? 100 : 20);
}

static void
the_normal_clark_evans_test_is_calibrated_in_strips(void **state)
{
    assert_normal_test_calibrated(*state, region_of_text(*state, "0 0, 999 0, 999 1, 0 1", 0, 0),
                                  50);
    assert_normal_test_calibrated(*state, region_of_text(*state, "0 0, 20 0, 20 1, 0 1", 0, 0),
                                  200);
    assert_normal_test_calibrated(*state, region_of_text(*state, "0 0, 5 0, 5 1, 0 1", 0, 0), 12);
}

/* As for a large pattern, each trial has a few references of its own: here five, of known law. */
static Status
few_references_trial(Job *job, const void *input, const Pattern *pattern, Random *random, double *p)
{
    double draws[6];

    (void) job;
    (void) input;
    (void) pattern;
    for (size_t i = 0; i < COUNT_OF(draws); i++)
        draws[i] = gsl_ran_ugaussian(RANDOM_FOR_GSL(random));

    NearestMoments moments = {gsl_stats_mean(draws, 1, 5), gsl_stats_sd(draws, 1, 5), 5};
    Tails tails = nearest_tails(&moments, draws[5]);

    *p = p_value_for(ALTERNATIVE_TWO_SIDED, tails.lower, tails.upper);
    return STATUS_SUCCESS;
}

static void
the_error_of_few_references_is_allowed_for(void **state)
{
    assert_calibrated(*state, test_region(*state, SHAPE_RECTANGLE), 2, few_references_trial, NULL,
                      1);
}

static Status
simulated_nn_trial(Job *job, const void *input, const Pattern *pattern, Random *random, double *p)
{
    TestResult result;

    (void) input;
    TRY(clark_evans_test(job, pattern, ALTERNATIVE_TWO_SIDED, &(MonteCarlo){39, *random}, &result));
    *p = result.p_value;
    return STATUS_SUCCESS;
}

static void
the_simulated_clark_evans_test_is_calibrated(void **state)
{
    assert_calibrated(*state, test_region(*state, SHAPE_RECTANGLE), 20, simulated_nn_trial, NULL,
                      1);
    assert_calibrated(*state, test_region(*state, SHAPE_WITH_HOLES), 20, simulated_nn_trial, NULL,
                      1);
}

/* ---- Quadrats ---- */

static Status
count_in_grid(Job *job, const Tessellation *grid, const Pattern *pattern, QuadratCounts *counts)
{
    TRY(quadrat_observe(job, grid, &pattern->points, counts));
    return quadrat_expect_uniform(job, counts);
}

/* Two-sided and clustered, each conditional and not. */
static Status
quadrat_trial(Job *job, const void *grid, const Pattern *pattern, Random *random, double *p)
{
    QuadratCounts counts;
    TestResult result;

    TRY(count_in_grid(job, grid, pattern, &counts));
    for (size_t i = 0; i < 4; i++)
    {
        QuadratTest test = {(Alternative) (i / 2), {39, random_split(random)}, i % 2 == 0};

        TRY(quadrat_test(job, &counts, &test, &result));
        p[i] = result.p_value;
    }
    return STATUS_SUCCESS;
}

static Status
dispersion_trial(Job *job, const void *grid, const Pattern *pattern, Random *random, double *p)
{
    QuadratCounts counts;
    Dispersion indices[INDEX_COUNT];

    (void) random;
    TRY(count_in_grid(job, grid, pattern, &counts));
    TRY(dispersion_indices(job, &counts, NULL, indices));
    for (size_t i = 0; i < 4; i++)
        p[i] = indices[INDEX_MORISITA + i].p_value;
    return STATUS_SUCCESS;
}

static void
assert_calibrated_on_grids(Job *job, size_t side, size_t points, Trial trial)
{
    for (size_t shape = SHAPE_RECTANGLE; shape <= SHAPE_WITH_HOLES; shape += SHAPE_WITH_HOLES)
    {
        const Region *region = test_region(job, shape);
        Tessellation grid;

        assert_success(job, tessellation_of_grid(job, region, side, side, &grid));
        assert_calibrated(job, region, points, trial, &grid, 4);
    }
}

static void
the_simulated_quadrat_test_is_calibrated_on_small_counts(void **state)
{
    assert_calibrated_on_grids(*state, 5, 100, quadrat_trial);
}

static void
the_indices_of_dispersion_are_calibrated(void **state)
{
    assert_calibrated_on_grids(*state, 6, 400, dispersion_trial);
}

/* ---- Confidence intervals ---- */

/* 0 where the interval misses the Poisson process's value, and otherwise 1. Its count varies. */
static Status
interval_trial(Job *job, const void *plan, const Pattern *pattern, Random *random, double *p)
{
    const double *truth = ((const CurvePlan *) plan)->theo;
    size_t count = gsl_ran_poisson(RANDOM_FOR_GSL(random), (double) pattern->points.count);
    Pattern poisson = uniform_pattern(job, pattern->region, count, random_bits(random));
    CurveVariance band;

    TRY(block_variance(job, plan, &poisson, 4, 4, &band));
    *p = isnan(band.variance[0]) ? NAN : band.lo[0] <= truth[0] && truth[0] <= band.hi[0];
    return STATUS_SUCCESS;
}

static void
block_intervals_cover_the_true_g(void **state)
{
    for (size_t shape = SHAPE_RECTANGLE; shape <= SHAPE_WITH_HOLES; shape += SHAPE_WITH_HOLES)
    {
        Pattern pattern = uniform_pattern(*state, test_region(*state, shape), 400, 1);
        CurveRequest request = curve_request_default(&statistic_g);
        CurvePlan plan;

        request.r = (double[]){1};
        request.r_count = 1;
        assert_success((Job *) *state, curve_plan(*state, &pattern, &request, &plan));
        assert_calibrated(*state, pattern.region, 400, interval_trial, &plan, 1);
    }
}

/* ---- Threads ---- */

static void
run_every_test(Job *job, const void *input, double *output)
{
    const Pattern *pattern = input;
    Random random = random_stream(7, "threads");
    CurveRequest request = curve_request_default(&statistic_k);
    TestResult result;
    Tessellation grid;
    CurvePlan plan;
    CurveVariance band;

    assert_success(job, tessellation_of_grid(job, pattern->region, 5, 5, &grid));
    assert_success(job, quadrat_trial(job, &grid, pattern, &random, output));
    for (size_t i = 0; i < 2; i++)
    {
        assert_success(job, clark_evans_test(job, pattern, ALTERNATIVE_CLUSTERED,
                                             &(MonteCarlo){199 * i, random}, &result));
        output[4 + 2 * i] = result.statistic;
        output[5 + 2 * i] = result.p_value;
    }
    assert_success(job, curve_plan(job, pattern, &request, &plan));
    assert_success(job, block_variance(job, &plan, pattern, 3, 3, &band));
    output[8] = band.variance[100];
}

static void
tests_are_reproducible(void **state)
{
    Pattern pattern = uniform_pattern(*state, test_region(*state, SHAPE_WITH_HOLES), 100, 3);

    assert_reproducible(*state, run_every_test, &pattern, 9);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(the_normal_clark_evans_test_is_calibrated_in_every_region),
        JOB_TEST(the_normal_clark_evans_test_is_calibrated_in_strips),
        JOB_TEST(the_error_of_few_references_is_allowed_for),
        JOB_TEST(the_simulated_clark_evans_test_is_calibrated),
        JOB_TEST(the_simulated_quadrat_test_is_calibrated_on_small_counts),
        JOB_TEST(the_indices_of_dispersion_are_calibrated),
        JOB_TEST(block_intervals_cover_the_true_g),
        JOB_TEST(tests_are_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
