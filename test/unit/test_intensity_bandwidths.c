#include <time.h>

#include "core/intensity/adaptive.h"
#include "core/intensity/bandwidth.h"
#include "core/intensity/density.h"
#include "core/intensity/integral.h"
#include "core/intensity/sigma_search.h"
#include "core/intensity/smoother.h"
#include "support/fixtures.h"

#include "core/raster/coverage.h"

#define POINT_COUNT 60

/* The midpoint rule on the estimate's own raster, which test_intensity.c holds to the definition.
 */
static double
integral_over_pixels(Job *job, const Pattern *pattern, double sigma, double power)
{
    DensityOptions options = {KERNEL_GAUSSIAN, sigma, sigma, .edge = EDGE_UNIFORM};
    /* Its error along a slanting boundary goes as the pixel over sigma. */
    double pixel = sigma < 1 ? 0.05 : 0.1, sum = 0;
    PixelGrid grid;
    Raster raster;

    assert_success(job, pixel_grid_over(job, pattern->region, pixel, &grid));
    assert_success(job, density_raster(job, pattern, &options, &grid, false, &raster));
    for (size_t i = 0; i < grid.columns * grid.rows; i++)
        if (raster.bands[0][i] > 0)
            sum += pow(raster.bands[0][i], power) * square(pixel);
    raster_free(job, &raster);
    return sum;
}

static void
integrals_match_a_fine_raster(void **state)
{
    Job *job = *state;
    static const double sigmas[] = {0.7, 4, 50};

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern pattern = uniform_pattern(job, test_region(job, number), 300, number);

        for (size_t i = 0; i < 2 * COUNT_OF(sigmas); i++)
        {
            double wanted = integral_over_pixels(job, &pattern, sigmas[i / 2], 1 + i % 2), found;

            assert_success(job, density_integral(job, &pattern, sigmas[i / 2], i % 2, &found));
            assert_close(found, wanted, 1e-3 * wanted);
        }
    }
}

static Status
two_dips(Job *job, const void *context, double sigma, double *loss)
{
    (void) job;
    (void) context;
    *loss = sigma < 0.2 ? NAN : smaller(square(log(sigma / 0.9)), fabs(log(sigma / 31)) - 0.01);
    return STATUS_SUCCESS;
}

static void
the_search_finds_the_deepest_dip_and_warns_at_an_end(void **state)
{
    Job *job = *state;
    double sigma;

    assert_success(
        job, search_sigma(job, (SigmaRange){.low = 0.01, .high = 100}, two_dips, NULL, &sigma));
    assert_close(sigma, 31, 0.002 * 31);
    assert_success(job,
                   search_sigma(job, (SigmaRange){.low = 0.88, .high = 3}, two_dips, NULL, &sigma));
    assert_close(sigma, 0.9, 0.002);
    assert_success(
        job, search_sigma(job, (SigmaRange){.low = 0.01, .high = 0.1}, two_dips, NULL, &sigma));
    assert_close(sigma, NAN, 0);
    assert_int_equal(job->warning_count, 0);
    assert_success(job,
                   search_sigma(job, (SigmaRange){.low = 40, .high = 100}, two_dips, NULL, &sigma));
    assert_close(sigma, 40, 1e-9);
    assert_int_equal(job->warning_count, 1);
}

static double reported_share, share_after_first_trial;

static void
keep_share(double share_done, double seconds_left)
{
    (void) seconds_left;
    reported_share = share_done;
}

/* Each trial runs a stage of its own to the end, as the real criteria do. */
static Status
staged_loss(Job *job, const void *context, double sigma, double *loss)
{
    (void) context;
    job_begin_stage(job, 1);
    nanosleep(&(struct timespec){0, 1000000}, NULL);
    job_set_steps_done(job, 1);
    TRY(job_poll(job));
    if (isnan(share_after_first_trial))
        share_after_first_trial = reported_share;
    *loss = square(log(sigma));
    return STATUS_SUCCESS;
}

static void
progress_counts_trials_and_not_their_stages(void **state)
{
    Job *job = *state;
    double sigma;

    job->host.report_progress = keep_share;
    job->host.progress_interval = 0;
    share_after_first_trial = NAN;
    assert_success(
        job, search_sigma(job, (SigmaRange){.low = 0.01, .high = 100}, staged_loss, NULL, &sigma));
    assert_close(share_after_first_trial, 0, 0);
    assert_true(reported_share > 0.7 && reported_share < 1);
}

static void
logarithms_survive_underflow(void **state)
{
    Job *job = *state;
    const double x[] = {1, 1, 91}, y[] = {1, 3, 2};
    Pattern pattern = pattern_of_points(job, test_region(job, 0), x, y, 3);
    Smoother smoother = {kernel_of(KERNEL_GAUSSIAN, 1, 1), &pattern, NULL};
    double logarithms[3];

    assert_success(job, smooth_logarithms_at_points(job, &smoother, logarithms));
    assert_close(logarithms[0], -2, 1e-9);
    assert_close(logarithms[2], log(2) - (90 * 90 + 1) / 2.0, 1e-9);
}

static void
areas_within_the_cells_of_a_grid_match_their_shares(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Region *region = test_region(job, number);
        PixelGrid grid = {5, 4, region->box.xmin, region->box.ymax, 20, 20, NULL};
        double shares[20], area;

        assert_success(job, region_cell_shares(job, region, &grid, shares));
        for (size_t i = 0; i < COUNT_OF(shares); i++)
        {
            Box centre = box_of_point(pixel_centre_x(&grid, i % 5), pixel_centre_y(&grid, i / 5));
            Region cell;

            assert_success(job, region_of_box(job, 0, box_grown(centre, 10), &cell));
            assert_success(job, region_area_within(job, region, &cell.shape, &area));
            assert_close(area, 400 * shares[i], 1e-6);
        }
    }
}

static void
compute_all(Job *job, const void *input, double *output)
{
    const Pattern *pattern = input;
    Random random = random_stream(1, "test");
    PixelGrid grid = {2, 2, 22, 30, 10, 10, NULL};
    Raster by_kernels, by_cells;

    assert_success(job, abramson_density(job, pattern, 15, &grid, &by_kernels));
    assert_success(job, dirichlet_density(job, pattern, &random, &grid, &by_cells));
    for (size_t i = 0; i < 4; i++)
    {
        assert_success(job, select_bandwidth(job, pattern, BANDWIDTH_DIGGLE + i, &output[i]));
        output[4 + i] = by_kernels.bands[0][i];
        output[8 + i] = by_cells.bands[0][i];
    }
}

static void
threads_and_instruction_sets_agree(void **state)
{
    Job *job = *state;
    Pattern pattern = clustered_pattern(job, test_region(job, SHAPE_CONCAVE), POINT_COUNT, 1);

    assert_reproducible(job, compute_all, &pattern, 12);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(integrals_match_a_fine_raster),
        JOB_TEST(the_search_finds_the_deepest_dip_and_warns_at_an_end),
        JOB_TEST(progress_counts_trials_and_not_their_stages),
        JOB_TEST(logarithms_survive_underflow),
        JOB_TEST(areas_within_the_cells_of_a_grid_match_their_shares),
        JOB_TEST(threads_and_instruction_sets_agree),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
