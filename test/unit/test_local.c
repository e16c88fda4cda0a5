/* Local curves, clutter, sharpening and close pairs, against their definitions over all pairs. */
#include "support/fixtures.h"

#include <string.h>

#include "core/intensity/sharpen.h"
#include "core/summary/clutter.h"
#include "core/summary/local_curves.h"
#include "core/summary/neighbours.h"
#include "core/summary/statistics.h"

#define POINTS 120
#define DISTANCES 3
#define HALF_WIDTH 2.5

static const double radii[DISTANCES] = {1.3, 7.7, 15.1};

static double
distance_between(const Points *points, size_t i, size_t j)
{
    return hypot(points->x[j] - points->x[i], points->y[j] - points->y[i]);
}

/* In runs of uneven length. */
static void
estimate_locally(Job *job, const Pattern *pattern, const Statistic *statistic, double *estimates)
{
    CurveRequest request = curve_request_default(statistic);
    size_t count = pattern->points.count, cut = count / 3;
    LocalCurves curves;

    request.r = radii;
    request.r_count = DISTANCES;
    request.bandwidth = HALF_WIDTH;
    assert_success(job, local_curves_plan(job, pattern, &request, &curves));
    assert_success(job, local_curves_estimate(job, &curves, 0, cut, estimates));
    assert_success(
        job, local_curves_estimate(job, &curves, cut, count - cut, estimates + cut * DISTANCES));
}

static void
local_curves_are_sums_over_each_points_pairs(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < 2 * TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number / 2);
        Pattern pattern =
            (number % 2 ? clustered_pattern : uniform_pattern)(job, region, POINTS, 3);
        const Points *points = &pattern.points;
        double k[POINTS * DISTANCES], l[POINTS * DISTANCES], pcf[POINTS * DISTANCES];
        double accuracy = number / 2 < SHAPE_COUNT ? 1e-9 : 1e-7;

        estimate_locally(job, &pattern, &statistic_k, k);
        estimate_locally(job, &pattern, &statistic_l, l);
        estimate_locally(job, &pattern, &statistic_pcf, pcf);
        for (size_t cell = 0; cell < points->count * DISTANCES; cell++)
        {
            size_t i = cell / DISTANCES;
            double r = radii[cell % DISTANCES], within = 0, near = 0;

            for (size_t j = 0; j < points->count; j++)
            {
                double d = distance_between(points, i, j);

                if (j == i || d > r + HALF_WIDTH)
                    continue;

                double weight = brute_circle_weight(region, points->x[i], points->y[i], d) *
                                region->area / (points->count - 1.0);

                within += d <= r ? weight : 0;
                near += weight * 0.75 / HALF_WIDTH * fmax(1 - square((d - r) / HALF_WIDTH), 0);
            }
            assert_close(k[cell], within, accuracy * within);
            assert_close(l[cell], sqrt(within / M_PI), accuracy * sqrt(within));
            assert_close(pcf[cell], near / (2 * M_PI * r), accuracy * (1 + near / r));
        }
    }
}

static void
close_pairs_and_kth_distances_are_those_of_all_pairs(void **state)
{
    Job *job = *state;
    Pattern pattern = clustered_pattern(job, test_region(job, SHAPE_CONCAVE), 300, 4);
    double kth[300];
    uint32_t found[300];
    NeighbourFinder finder;

    assert_success(job, neighbour_finder_build(job, &pattern, 1, NULL, &finder));
    assert_success(job, kth_neighbour_distances(job, &pattern, 7, kth));
    for (size_t i = 0, count; i < pattern.points.count; i++)
    {
        size_t nearer = 0, as_near = 0;
        bool listed[300] = {0};

        assert_success(job, find_within(job, &finder, i, 2, found, &count));
        for (size_t j = 0; j < count; j++)
        {
            assert_false(listed[found[j]]);
            listed[found[j]] = true;
        }
        for (size_t j = 0; j < pattern.points.count; j++)
        {
            double d = j != i ? distance_between(&pattern.points, i, j) : INFINITY;

            assert_int_equal(listed[j], d <= 2);
            nearer += d < kth[i] - 1e-12;
            as_near += d <= kth[i] + 1e-12;
        }
        assert_true(nearer < 7 && as_near >= 7);
    }
}

/* The smaller sigma is summed over pairs, and the larger ones on a lattice. */
static void
sharpening_moves_points_to_their_kernel_means(void **state)
{
    static const double sigmas[] = {0.05, 1, 4, 300};
    static double dx[6000], dy[6000];
    Job *job = *state;

    for (size_t trial = 0; trial < 2 * COUNT_OF(sigmas); trial++)
    {
        Pattern pattern = (trial % 2 ? clustered_pattern : uniform_pattern)(
            job, test_region(job, SHAPE_COUNT + SHAPE_WITH_HOLES), COUNT_OF(dx), 5);
        const Points *points = &pattern.points;
        double sigma = sigmas[trial / 2];

        assert_success(job, sharpening_shifts(job, &pattern, sigma, dx, dy));
        for (size_t i = 0; i < points->count; i += 37)
        {
            double total = 0, x = 0, y = 0;

            for (size_t j = 0; j < points->count; j++)
            {
                double weight = exp(-square(distance_between(points, i, j) / sigma) / 2);

                total += weight;
                x += weight * (points->x[j] - points->x[i]);
                y += weight * (points->y[j] - points->y[i]);
            }
            assert_close(dx[i], x / total, 1e-3 * sigma);
            assert_close(dy[i], y / total, 1e-3 * sigma);
        }
    }
}

/* 3000 points of clutter over 100 by 80, and 3000 more in a square of 20. */
static Pattern
square_among_clutter(Job *job)
{
    static double x[6000], y[6000];
    uint64_t seed = 6;

    for (size_t i = 0; i < COUNT_OF(x); i++)
    {
        x[i] = i % 2 ? 100 * test_random(&seed) : 30 + 20 * test_random(&seed);
        y[i] = i % 2 ? 80 * test_random(&seed) : 30 + 20 * test_random(&seed);
    }
    return pattern_of_points(job, test_region(job, SHAPE_RECTANGLE), x, y, COUNT_OF(x));
}

static void
the_mixture_solves_its_likelihood_equations(void **state)
{
    Job *job = *state;
    Pattern pattern = square_among_clutter(job);
    double n = pattern.points.count, features = 0, areas[2] = {0}, right = 0;
    Clutter fit;

    assert_success(job, separate_clutter(job, &pattern, 10, NAN, &fit));
    for (size_t i = 0; i < pattern.points.count; i++)
    {
        double area = M_PI * square(fit.distances[i]), p = fit.feature_share;
        double dense = p * pow(fit.feature_intensity, 10) * exp(-fit.feature_intensity * area);
        double sparse =
            (1 - p) * pow(fit.clutter_intensity, 10) * exp(-fit.clutter_intensity * area);
        double posterior = dense / (dense + sparse);

        assert_close(fit.probabilities[i], posterior, 1e-12);
        features += posterior;
        areas[0] += posterior * area;
        areas[1] += (1 - posterior) * area;
        right += (posterior > 0.5) ==
                 box_covers((Box){30, 30, 50, 50}, pattern.points.x[i], pattern.points.y[i]);
    }
    assert_close(fit.feature_share, features / n, 1e-6);
    assert_close(fit.feature_intensity * areas[0] / (10 * features), 1, 1e-6);
    assert_close(fit.clutter_intensity * areas[1] / (10 * (n - features)), 1, 1e-6);

    /* The intensities that made the points, less what the edges of square and region take away. */
    assert_close(fit.feature_intensity, 7.875, 0.8);
    assert_close(fit.clutter_intensity, 0.375, 0.04);
    assert_true(right > 0.98 * n);
    assert_int_equal(job->warning_count, 0);
}

static void
compute_all(Job *job, const void *input, double *output)
{
    const Pattern *pattern = input;
    size_t count = pattern->points.count;
    Clutter fit;

    assert_success(job, separate_clutter(job, pattern, 5, NAN, &fit));
    memcpy(output, fit.probabilities, count * sizeof *output);
    assert_success(job, sharpening_shifts(job, pattern, 2, output + count, output + 2 * count));
    estimate_locally(job, pattern, &statistic_pcf, output + 3 * count);
}

static void
local_features_are_reproducible(void **state)
{
    Pattern pattern = square_among_clutter(*state);

    assert_reproducible(*state, compute_all, &pattern, (3 + DISTANCES) * pattern.points.count);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(local_curves_are_sums_over_each_points_pairs),
        JOB_TEST(close_pairs_and_kth_distances_are_those_of_all_pairs),
        JOB_TEST(sharpening_moves_points_to_their_kernel_means),
        JOB_TEST(the_mixture_solves_its_likelihood_equations),
        JOB_TEST(local_features_are_reproducible),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
