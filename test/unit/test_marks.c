/* Risk, segregation, smoothed marks and neighbourhoods, against sums over all points. */
#include <gsl/gsl_statistics_double.h>

#include "core/summary/neighbourhood.h"
#include "core/testing/segregation.h"
#include "support/fixtures.h"

#define TYPES 3

static const char *const type_names[TYPES] = {"a", "b", "c"};

/* Types and marks that follow x, with noise. Without a trend they are dealt out at random. */
static Pattern
with_attributes(Job *job, Pattern pattern, double trend, uint64_t seed)
{
    uint32_t *types;
    double *marks;

    assert_success(job, ALLOCATE(job, types, pattern.points.count));
    assert_success(job, ALLOCATE(job, marks, pattern.points.count));
    for (size_t i = 0; i < pattern.points.count; i++)
    {
        double wave = trend * sin((pattern.points.x[i] - pattern.region->box.xmin) / 10);

        types[i] = test_random(&seed) < 0.4 + 0.35 * wave ? 0 : 1 + (test_random(&seed) < 0.5);
        marks[i] = 2 * wave + 3 * test_random(&seed) - 1;
    }
    pattern.points.types = types;
    pattern.points.marks = marks;
    pattern.labels = (Labels){TYPES, type_names};
    return pattern;
}

/* Even regions get uniform points, and odd ones tight clusters with coincident points. */
static Pattern
sample_in(Job *job, size_t number, size_t count)
{
    const Region *region = test_region(job, number);
    bool clustered = (number + number / SHAPE_COUNT) % 2;

    return with_attributes(
        job, (clustered ? clustered_pattern : uniform_pattern)(job, region, count, number + 1), 1,
        number);
}

typedef struct Sums
{
    double total, of_type[TYPES], marks, squares;
} Sums;

static Sums
brute_sums(const Pattern *pattern, double sigma, double x, double y, size_t left_out)
{
    const Points *points = &pattern->points;
    Sums sums = {0};

    for (size_t i = 0; i < points->count; i++)
    {
        double q = (square(points->x[i] - x) + square(points->y[i] - y)) / square(sigma);
        double weight = i == left_out ? 0 : exp(-q / 2);

        sums.total += weight;
        sums.of_type[points->types[i]] += weight;
        sums.marks += weight * points->marks[i];
        sums.squares += weight * square(points->marks[i]);
    }
    return sums;
}

static Sums
sums_of_others(const Pattern *pattern, double sigma, size_t i)
{
    return brute_sums(pattern, sigma, pattern->points.x[i], pattern->points.y[i], i);
}

/* NODATA is right below the sum of one point 4 sigmas away; within 1% of that, either is. */
static void
assert_pixel(double actual, double expected, double tolerance, double support)
{
    if (support > 1.01 * exp(-8))
        assert_close(actual, expected, tolerance);
    else if (support < 0.99 * exp(-8))
        assert_true(isnan(actual));
}

static void
assert_rasters(Job *job, const Pattern *pattern, double sigma)
{
    PixelGrid grid;
    PixelSmoothing smoothing = {sigma, &grid, 0};
    Raster mean, variance, risks[3];
    CaseControl study;

    assert_success(job, pixel_grid_over(job, pattern->region, 1.9, &grid));
    assert_success(job, smooth_marks(job, pattern, smoothing, false, &mean));
    assert_success(job, smooth_marks(job, pattern, smoothing, true, &variance));
    assert_success(job, split_cases(job, pattern, "a", "c", &study));
    for (RiskScale scale = RISK_PROBABILITY; scale <= RISK_LOG_RATIO; scale++)
    {
        assert_success(job, raster_allocate(job, 0, &grid, 1, &risks[scale]));
        assert_success(job, relative_risk(job, &study, smoothing, scale, &risks[scale]));
    }
    for (size_t i = 0; i < grid.columns * grid.rows; i++)
    {
        double x = pixel_centre_x(&grid, i % grid.columns);
        double y = pixel_centre_y(&grid, i / grid.columns);
        Sums s = brute_contains(pattern->region, x, y) ? brute_sums(pattern, sigma, x, y, SIZE_MAX)
                                                       : (Sums){0};
        double a = s.of_type[0], c = s.of_type[2];

        /* The marks span 7, so their variance is at most 3.5 squared. */
        assert_pixel(mean.bands[0][i], s.marks / s.total, 7e-3, s.total);
        assert_pixel(variance.bands[0][i], s.squares / s.total - square(s.marks / s.total),
                     12.25e-3, s.total);
        assert_pixel(risks[RISK_PROBABILITY].bands[0][i], a / (a + c), 1e-3, a + c);

        /* A ratio has the error of two sums, each up to 2e-3 at 4 sigmas. */
        assert_pixel(risks[RISK_RATIO].bands[0][i], a / c, 4e-3 * larger(a / c, 0.25), c);
        assert_pixel(risks[RISK_LOG_RATIO].bands[0][i], log(a / c), 4e-3, smaller(a, c));
    }
}

static void
rasters_are_ratios_of_direct_sums(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern few = sample_in(*state, number, 60), many = sample_in(*state, number, 900);

        assert_rasters(*state, &few, 2);
        assert_rasters(*state, &few, 15);
        assert_rasters(*state, &many, 5);
    }
}

static double
brute_risk_loss(const Pattern *pattern, double sigma)
{
    double loss = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        Sums s = sums_of_others(pattern, sigma, i);

        loss -= log((pattern->points.types[i] == 0 ? s.of_type[0] : s.of_type[1] + s.of_type[2]) /
                    s.total);
    }
    return loss;
}

static double
brute_mark_loss(const Pattern *pattern, double sigma)
{
    double loss = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
    {
        Sums s = sums_of_others(pattern, sigma, i);

        loss += square(pattern->points.marks[i] - s.marks / s.total);
    }
    return loss;
}

static void
assert_minimises(const Pattern *pattern, double (*loss)(const Pattern *, double), double sigma)
{
    static const double factors[] = {0.5, 0.8, 0.98, 1.02, 1.25, 2, 4};

    for (size_t i = 0; i < COUNT_OF(factors); i++)
        assert_true(loss(pattern, sigma) <= loss(pattern, sigma * factors[i]));
}

static void
bandwidths_minimise_their_criteria(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern pattern = sample_in(job, number, 200);
        CaseControl study;
        double sigma;

        assert_success(job, split_cases(job, &pattern, "a", NULL, &study));
        assert_success(job, risk_bandwidth(job, &study, &sigma));
        assert_minimises(&pattern, brute_risk_loss, sigma);
        assert_success(job, mark_bandwidth(job, &pattern, &sigma));
        assert_minimises(&pattern, brute_mark_loss, sigma);
    }
}

static double
brute_segregation(const Pattern *pattern, double sigma)
{
    double shares[TYPES] = {0}, statistic = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
        shares[pattern->points.types[i]] += 1.0 / pattern->points.count;
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        Sums s = sums_of_others(pattern, sigma, i);

        for (size_t type = 0; type < TYPES && s.total >= exp(-8); type++)
            statistic += square(s.of_type[type] / s.total - shares[type]);
    }
    return statistic;
}

static double
brute_log_risk(const Pattern *pattern, double sigma)
{
    double counts[TYPES] = {0}, integral = 0;

    for (size_t i = 0; i < pattern->points.count; i++)
        counts[pattern->points.types[i]]++;
    for (size_t row = 0; row < 80; row++)
        for (size_t column = 0; column < 100; column++)
        {
            double x = pattern->region->box.xmin + column + 0.47;
            double y = pattern->region->box.ymin + row + 0.51;
            Sums s = brute_sums(pattern, sigma, x, y, SIZE_MAX);

            if (brute_contains(pattern->region, x, y))
                integral += square(log(s.of_type[0] / counts[0] / (s.of_type[1] / counts[1])));
        }
    return integral;
}

static TestResult
result_of(Job *job, const Pattern *pattern, SegregationRequest request)
{
    TestResult result;

    assert_success(job, segregation_test(job, pattern, &request, &result));
    return result;
}

static void
statistics_meet_their_definitions(void **state)
{
    MonteCarlo once = {1, random_stream(1, "test")};

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern pattern = sample_in(*state, number, 200);

        for (int sigma = 1; sigma < 30; sigma *= 4)
            assert_close(result_of(*state, &pattern, (SegregationRequest){sigma, NULL, NULL, once})
                                 .statistic /
                             brute_segregation(&pattern, sigma),
                         1, 1e-3);

        /* Both integrals take whole pixels along the boundary. */
        assert_close(
            result_of(*state, &pattern, (SegregationRequest){20, "a", "b", once}).statistic /
                brute_log_risk(&pattern, 20),
            1, 0.02);
    }
}

#define NULL_PATTERNS 500

/* The 0.05% and 99.95% points of the binomial law of 500 trials with p = 0.05. */
#define FEWEST_REJECTIONS 11
#define MOST_REJECTIONS 42

typedef struct Calibration
{
    const Region *region;
    double p_values[NULL_PATTERNS][4];
} Calibration;

static Status
test_null_pattern(Job *job, void *context, size_t number, Random *random)
{
    Calibration *work = context;
    Pattern places = clustered_pattern(job, work->region, 60, random_bits(random));
    Pattern pattern = with_attributes(job, places, 0, random_bits(random));
    MonteCarlo simulations = {19, random_split(random)};
    PixelGrid pixel = {1, 1, 45, 55, 10, 10, NULL};
    double *p = work->p_values[number];
    CaseControl study;

    p[0] = result_of(job, &pattern, (SegregationRequest){NAN, NULL, NULL, simulations}).p_value;
    p[1] = result_of(job, &pattern, (SegregationRequest){NAN, "a", NULL, simulations}).p_value;
    TRY(split_cases(job, &pattern, "a", "b", &study));
    TRY(risk_p_values(job, &study, (PixelSmoothing){15, &pixel, 0}, &simulations, &p[2]));
    TRY(split_cases(job, &pattern, "b", NULL, &study));
    return risk_p_values(job, &study, (PixelSmoothing){15, &pixel, 0}, &simulations, &p[3]);
}

static void
tests_are_calibrated_under_random_labelling(void **state)
{
    Calibration work = {.region = test_region(*state, SHAPE_WITH_HOLES)};
    Random random = random_stream(1, "calibration");

    assert_success((Job *) *state,
                   run_simulations(*state, &random, NULL_PATTERNS, test_null_pattern, &work));
    for (size_t test = 0; test < COUNT_OF(work.p_values[0]); test++)
    {
        size_t rejections = 0;

        for (size_t i = 0; i < NULL_PATTERNS; i++)
        {
            assert_false(isnan(work.p_values[i][test]));
            rejections += work.p_values[i][test] <= 0.05;
        }
        print_message("# test %zu rejects %zu of %d\n", test, rejections, NULL_PATTERNS);
        assert_in_range(rejections, FEWEST_REJECTIONS, MOST_REJECTIONS);
    }
}

static double
distance_between(const Points *points, size_t i, size_t j)
{
    return hypot(points->x[i] - points->x[j], points->y[i] - points->y[j]);
}

/* How many other points come before j as neighbours of i. */
static size_t
brute_rank(const Points *points, size_t i, size_t j)
{
    double own = distance_between(points, i, j);
    size_t rank = 0;

    for (size_t other = 0; other < points->count; other++)
    {
        double distance = distance_between(points, i, other);

        rank += other != i && (distance < own || (distance == own && other < j));
    }
    return rank;
}

static void
assert_tallies(Job *job, const Pattern *pattern, double radius, size_t k)
{
    const Points *points = &pattern->points;
    Neighbourhoods neighbourhoods;
    Tally tallies[10][TYPES];

    assert_success(job, neighbourhoods_build(job, pattern, radius, k, &neighbourhoods));
    for (size_t i = 0; i < points->count; i++)
    {
        if (i % 10 == 0)
            assert_success(job, tally_neighbours(job, &neighbourhoods, i, 10, &tallies[0][0]));
        for (size_t type = 0; type < TYPES; type++)
        {
            const Tally *tally = &tallies[i % 10][type];
            double marks[80];
            size_t count = 0;

            for (size_t j = 0; j < points->count; j++)
                if (j != i && points->types[j] == type &&
                    distance_between(points, i, j) <= radius &&
                    (k == 0 || brute_rank(points, i, j) < k))
                    marks[count++] = points->marks[j];
            assert_int_equal(tally->count, count);
            if (count == 0)
                continue;
            assert_close(tally->sum / tally->marked, gsl_stats_mean(marks, 1, count), 1e-12);
            assert_close(tally->least, gsl_stats_min(marks, 1, count), 0);
            assert_close(tally->greatest, gsl_stats_max(marks, 1, count), 0);
        }
    }
}

static void
assert_nearest_correlation(Job *job, const Pattern *pattern)
{
    const Points *points = &pattern->points;
    double own[80], nearest[80], product = 0;
    size_t count = 0;
    NearestCorrelation result;

    for (size_t i = 0; i < points->count; i++)
        for (size_t j = 0; j < points->count; j++)
            if (j != i && brute_rank(points, i, j) == 0 &&
                distance_between(points, i, j) <=
                    brute_boundary_distance(pattern->region, points->x[i], points->y[i]))
            {
                own[count] = points->marks[i];
                nearest[count++] = points->marks[j];
                product += points->marks[i] * points->marks[j];
            }
    assert_success(job, nearest_correlation(job, pattern, &result));
    assert_int_equal(result.count, count);
    assert_close(result.unnormalised, product / count, 1e-12);
    assert_close(result.normalised * square(gsl_stats_mean(points->marks, 1, points->count)),
                 product / count, 1e-12);
    assert_close(result.correlation, gsl_stats_correlation(own, 1, nearest, 1, count), 1e-12);
}

static void
neighbourhoods_meet_their_definitions(void **state)
{
    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern pattern = sample_in(*state, number, 80);

        assert_tallies(*state, &pattern, 12, 0);
        assert_tallies(*state, &pattern, 1e300, 0);
        assert_tallies(*state, &pattern, INFINITY, 4);
        assert_tallies(*state, &pattern, 7, 3);
        assert_nearest_correlation(*state, &pattern);
    }
}

static void
compute_everything(Job *job, const void *input, double *output)
{
    const Pattern *pattern = input;
    MonteCarlo simulations = {9, random_stream(1, "test")};
    PixelGrid grid = {4, 4, 42, 66, 4, 4, NULL};
    CaseControl study;

    assert_success(job, split_cases(job, pattern, "a", NULL, &study));
    assert_success(job,
                   risk_p_values(job, &study, (PixelSmoothing){6, &grid, 0}, &simulations, output));
    output[16] =
        result_of(job, pattern, (SegregationRequest){6, NULL, NULL, simulations}).statistic;
    output[17] = result_of(job, pattern, (SegregationRequest){6, "b", "c", simulations}).p_value;
}

static void
results_are_reproducible(void **state)
{
    Pattern pattern = sample_in(*state, SHAPE_WITH_HOLES, 5000);

    assert_reproducible(*state, compute_everything, &pattern, 18);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(rasters_are_ratios_of_direct_sums),
        JOB_TEST(bandwidths_minimise_their_criteria),
        JOB_TEST(statistics_meet_their_definitions),
        JOB_TEST(tests_are_calibrated_under_random_labelling),
        JOB_TEST(neighbourhoods_meet_their_definitions),
        JOB_TEST(results_are_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
