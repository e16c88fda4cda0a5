#include <string.h>

#include "core/intensity/density.h"
#include "core/intensity/mass.h"
#include "support/fixtures.h"

#define POINT_COUNT 120
#define PIXEL_SIZE 2.5

static const int kernels[] = {KERNEL_GAUSSIAN, 2, 1, 0};

/* ---- The definitions ---- */

static double
radius_in_sigmas(int kernel)
{
    return kernel == KERNEL_GAUSSIAN ? 7 : kernel == 2 ? sqrt(8) : kernel == 1 ? sqrt(6) : 2;
}

static double
brute_kernel(const DensityOptions *options, double dx, double dy)
{
    double q = square(dx / options->sigma) + square(dy / options->sigma_y);
    double unit = M_PI * options->sigma * options->sigma_y;

    switch (options->kernel)
    {
        case 2:
            return 3 * square(larger(1 - q / 8, 0)) / (8 * unit);
        case 1:
            return 2 * larger(1 - q / 6, 0) / (6 * unit);
        case 0:
            return (q <= 4) / (4 * unit);
        default:
            return exp(-q / 2) / (2 * unit);
    }
}

/* The kernel's integral along a horizontal line. Boole's rule is exact for the polynomials. */
static double
brute_line(const DensityOptions *options, double from, double to, double dy)
{
    static const double boole[] = {7, 32, 12, 32, 7};
    double sigma = options->sigma, sum = 0;
    double half = sqrt(square(radius_in_sigmas(options->kernel)) - square(dy / options->sigma_y));

    if (options->kernel == KERNEL_GAUSSIAN)
        return brute_kernel(options, 0, dy) * sigma * sqrt(M_PI / 2) *
               (erf(to / sigma / M_SQRT2) - erf(from / sigma / M_SQRT2));
    half *= sigma * (1 - 1e-9);
    from = clamp(from, -half, half);
    to = clamp(to, -half, half);
    for (int i = 0; i < 5; i++)
        sum += boole[i] * brute_kernel(options, from + (to - from) * i / 4, dy);
    return sum * (to - from) / 90;
}

/* The kernel's mass in the region, by Green's theorem and the midpoint rule on every edge. */
static double
brute_mass(const DensityOptions *options, const Region *region, double x, double y)
{
    /* A sliver's mass is the small difference of its two sides' integrals. */
    const int steps = options->kernel == KERNEL_GAUSSIAN ? 120 : region->area < 1 ? 20000 : 400;
    double reach = radius_in_sigmas(options->kernel) * options->sigma_y, mass = 0;

    for (size_t i = 0; i < region->boundary.count; i++)
    {
        const Edge *edge = &region->boundary.edges[i];
        double from = clamp(edge->y0 - y, -reach, reach), to = clamp(edge->y1 - y, -reach, reach);

        /* The steps are shortest at the ends, where a compact kernel's chord changes fastest. */
        for (int step = 0; from != to && step < steps; step++)
        {
            double t = (step + 0.5) / steps, dy = from + (to - from) * t * t * (3 - 2 * t);
            double dx = edge->x0 - x +
                        (dy - (edge->y0 - y)) / (edge->y1 - edge->y0) * (edge->x1 - edge->x0);

            mass += brute_line(options, 0, dx, dy) * (to - from) * 6 * t * (1 - t) / steps;
        }
    }
    return mass;
}

typedef struct Case
{
    Pattern pattern;
    DensityOptions options;
    double weights[POINT_COUNT];
    double masses[POINT_COUNT];
} Case;

/* The estimate and its standard error, without the point `omitted`. */
static void
brute_density(const Case *test, double x, double y, size_t omitted, double *values)
{
    const Points *points = &test->pattern.points;
    const DensityOptions *options = &test->options;
    double mass =
        options->edge == EDGE_UNIFORM ? brute_mass(options, test->pattern.region, x, y) : 1;

    values[0] = values[1] = 0;
    for (size_t i = 0; i < points->count; i++)
    {
        double term = brute_kernel(options, points->x[i] - x, points->y[i] - y) / mass /
                      test->masses[i] * (options->weights != NULL ? options->weights[i] : 1);

        values[0] += i != omitted ? term : 0;
        values[1] += i != omitted ? square(term) : 0;
    }
    values[1] = sqrt(values[1]);
}

/* Each kernel and edge correction in turn, with the rest at random. */
static void
make_case(Job *job, size_t number, double sigma, Case *test)
{
    uint64_t seed = number + 1;
    const Region *region = test_region(job, number / 12 % TEST_REGION_COUNT);
    const Points *points = &test->pattern.points;
    double stretch = test_random(&seed) < 0.3 ? 1.7 : 1;

    test->pattern = test_random(&seed) < 0.5 ? uniform_pattern(job, region, POINT_COUNT, seed)
                                             : clustered_pattern(job, region, POINT_COUNT, seed);
    test->options = (DensityOptions){kernels[number % 4], sigma, sigma * stretch, number / 4 % 3,
                                     test_random(&seed) < 0.4 ? test->weights : NULL};
    for (size_t i = 0; i < points->count; i++)
    {
        test->weights[i] = 30 * test_random(&seed) - 10;
        test->masses[i] = test->options.edge == EDGE_DIGGLE
                              ? brute_mass(&test->options, region, points->x[i], points->y[i])
                              : 1;
    }
}

static Raster
raster_of(Job *job, const Pattern *pattern, const DensityOptions *options, double pixel_size)
{
    PixelGrid grid;
    Raster raster;

    assert_success(job, pixel_grid_over(job, pattern->region, pixel_size, &grid));
    assert_success(job, density_raster(job, pattern, options, &grid, true, &raster));
    return raster;
}

static double
peak_of(const double *values, size_t count)
{
    double peak = 0;

    for (size_t i = 0; i < count; i++)
        peak = larger(fabs(values[i]), peak);
    return peak;
}

/* ---- Tests ---- */

static void
pixels_match_the_direct_sum(void **state)
{
    static const double sigmas[] = {2.5, 6.1, 19, 70, 1e12};

    for (size_t number = 0; number < 24 * TEST_REGION_COUNT; number++)
    {
        Case test;

        make_case(*state, number, sigmas[number % COUNT_OF(sigmas)], &test);

        Raster raster = raster_of(*state, &test.pattern, &test.options, PIXEL_SIZE);
        size_t columns = raster.grid.columns, count = columns * raster.grid.rows;

        for (size_t i = 0; i < count; i++)
            assert_false(test.options.weights == NULL && raster.bands[0][i] < 0);
        for (size_t i = number % 23; i < count; i += 23)
        {
            double x = pixel_centre_x(&raster.grid, i % columns), expected[2] = {NAN, NAN};
            double y = pixel_centre_y(&raster.grid, i / columns);

            if (region_contains(test.pattern.region, x, y))
                brute_density(&test, x, y, SIZE_MAX, expected);
            for (size_t band = 0; band < 2; band++)
                assert_close(raster.bands[band][i], expected[band],
                             1e-3 * peak_of(raster.bands[band], count));
            if (expected[1] == 0)
                assert_close(raster.bands[0][i], 0, 0);
        }
        job_end(*state);
    }
}

static void
points_match_the_direct_sum(void **state)
{
    static const double sigmas[] = {0.4, 4, 30, 70, 1e12};

    for (size_t number = 0; number < 24 * TEST_REGION_COUNT; number++)
    {
        Case test;
        const Points *points = &test.pattern.points;
        bool leave_one_out = number % 7 < 4;
        double values[POINT_COUNT], expected[2];

        make_case(*state, number, sigmas[number % COUNT_OF(sigmas)], &test);
        assert_success((Job *) *state, density_at_points(*state, &test.pattern, &test.options,
                                                         leave_one_out, values));
        for (size_t i = 0; i < points->count; i += 3)
        {
            brute_density(&test, points->x[i], points->y[i], leave_one_out ? i : SIZE_MAX,
                          expected);
            assert_close(values[i], expected[0], 1e-3 * peak_of(values, points->count));
        }
        job_end(*state);
    }
}

/* The larger pattern takes the lattice, and the smaller the pair walk. */
static void
isolated_points_keep_their_relative_accuracy(void **state)
{
    Job *job = *state;
    DensityOptions options = {KERNEL_GAUSSIAN, 2, 2, EDGE_NONE, NULL};
    static double x[2000], y[2000], values[2000];

    for (size_t count = 20; count <= 2000; count *= 100)
    {
        uint64_t seed = 3;

        for (size_t i = 0; i < count; i++)
        {
            x[i] = i < 9 ? 10 + square(i + 1) : 5 * test_random(&seed);
            y[i] = 5 * test_random(&seed);
        }

        Pattern pattern = pattern_of_points(job, test_region(job, 0), x, y, count);
        const Points *points = &pattern.points;

        assert_success(job, density_at_points(job, &pattern, &options, true, values));
        for (size_t i = 0; i < count; i++)
        {
            double sum = 0;

            for (size_t j = 0; j < count; j++)
                sum += (j != i) * brute_kernel(&options, points->x[j] - points->x[i],
                                               points->y[j] - points->y[i]);
            assert_close(values[i], sum, 1e-2 * sum);
        }
    }
}

static void
check_masses_on_the_boundary(Job *job, const Region *region, int power, double sigma)
{
    DensityOptions options = {power, sigma, sigma, EDGE_UNIFORM, NULL};
    Kernel kernel = kernel_of(power, sigma, sigma);
    double x[64], y[64], masses[64];
    size_t count = 2 * size_min(region->boundary.count, 32);

    for (size_t i = 0; i < count; i++)
    {
        const Edge *edge = &region->boundary.edges[i / 2];

        x[i] = i % 2 ? (edge->x0 + edge->x1) / 2 : edge->x0;
        y[i] = i % 2 ? (edge->y0 + edge->y1) / 2 : edge->y0;
    }

    Pattern pattern = pattern_of_points(job, region, x, y, count);

    assert_int_equal(pattern.points.count, count);
    assert_success(job, kernel_mass_at_points(job, &kernel, &pattern, masses));
    for (size_t i = 0; i < count; i++)
    {
        double expected = brute_mass(&options, region, pattern.points.x[i], pattern.points.y[i]);

        assert_close(masses[i] / kernel_integral(&kernel), expected, 1e-3 * expected);
    }
}

/* With a sigma of 10 the disc's rim passes through vertices and touches edges. */
static void
masses_are_right_on_edges_at_vertices_and_in_slivers(void **state)
{
    static const double sigmas[] = {3, 10, 40, 1e9};

    for (size_t number = 0; number <= TEST_REGION_COUNT; number++)
    {
        const Region *region = number < TEST_REGION_COUNT
                                   ? test_region(*state, number)
                                   : region_of_text(*state, "0 0, 1e-4 0, 60.0001 80, 60 80", 0, 0);

        for (size_t i = 0; i < 4 * COUNT_OF(sigmas); i++)
            check_masses_on_the_boundary(*state, region, kernels[i % 4], sigmas[i / 4]);
    }
}

static void
narrow_kernels_lose_no_mass(void **state)
{
    static const double sigmas[] = {1e-300, 1e-6, 0.1, 0.9, 2.4};
    Job *job = *state;

    for (size_t number = 0; number < 20 * TEST_REGION_COUNT; number++)
    {
        Pattern pattern = uniform_pattern(job, test_region(job, number / 20), 300, number);
        DensityOptions options = {kernels[number % 4], sigmas[number % 5], NAN, number % 3 == 0,
                                  NULL};
        Raster raster = raster_of(job, &pattern, &options, PIXEL_SIZE);
        double total = 0;

        for (size_t i = 0; i < raster.grid.columns * raster.grid.rows; i++)
        {
            assert_false(raster.bands[0][i] < 0);
            total += isnan(raster.bands[0][i]) ? 0 : raster.bands[0][i] * square(PIXEL_SIZE);
        }
        assert_close(total, 300, 1e-6);
        assert_non_null(strstr(job->warnings[0].text, "smaller than a pixel"));
        job_end(job);
    }
}

static void
narrow_kernels_give_pixel_averages(void **state)
{
    Job *job = *state;
    double x = 4.3, y = 71.9;
    Pattern pattern = pattern_of_points(job, test_region(job, 0), &x, &y, 1);

    for (size_t number = 0; number < 8; number++)
    {
        DensityOptions options = {kernels[number % 4], 1.9, number < 4 ? 0.7 : 4, EDGE_NONE, NULL};
        Raster raster = raster_of(job, &pattern, &options, PIXEL_SIZE);
        size_t columns = raster.grid.columns, count = columns * raster.grid.rows;

        for (size_t i = 0; i < 8 * columns; i++)
        {
            Box pixel = box_of_point(pixel_centre_x(&raster.grid, i % columns),
                                     pixel_centre_y(&raster.grid, i / columns));
            Region square_region;

            assert_success(job,
                           region_of_box(job, 0, box_grown(pixel, PIXEL_SIZE / 2), &square_region));
            for (size_t band = 0; band < 2; band++)
                assert_close(raster.bands[band][i],
                             brute_mass(&options, &square_region, x, y) / square(PIXEL_SIZE),
                             1e-3 * peak_of(raster.bands[0], count));
        }
    }
}

#define BUSY_POINTS ((size_t) 70000)
#define BUSY_PIXELS ((size_t) 200 * 160)

static void
compute_both(Job *job, const void *input, double *output)
{
    const Case *test = input;
    Raster raster = raster_of(job, &test->pattern, &test->options, 0.5);

    for (size_t i = 0; i < BUSY_PIXELS; i++)
        output[i] = isnan(raster.bands[0][i]) ? 0 : raster.bands[0][i];
    assert_success(
        job, density_at_points(job, &test->pattern, &test->options, true, output + BUSY_PIXELS));
}

static void
threads_and_instruction_sets_agree(void **state)
{
    static const DensityOptions options[] = {{KERNEL_GAUSSIAN, 1.5, NAN, EDGE_UNIFORM, NULL},
                                             {KERNEL_GAUSSIAN, 0.5, NAN, EDGE_DIGGLE, NULL},
                                             {2, 1, 2, EDGE_UNIFORM, NULL}};

    for (size_t i = 0; i < COUNT_OF(options); i++)
    {
        size_t count = i == 0 ? BUSY_POINTS : 3000;
        Case test = {uniform_pattern(*state, test_region(*state, SHAPE_CONCAVE), count, 5),
                     .options = options[i]};

        assert_reproducible(*state, compute_both, &test, BUSY_PIXELS + count);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(pixels_match_the_direct_sum),
        JOB_TEST(points_match_the_direct_sum),
        JOB_TEST(isolated_points_keep_their_relative_accuracy),
        JOB_TEST(masses_are_right_on_edges_at_vertices_and_in_slivers),
        JOB_TEST(narrow_kernels_lose_no_mass),
        JOB_TEST(narrow_kernels_give_pixel_averages),
        JOB_TEST(threads_and_instruction_sets_agree),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
