/* Cluster models against their definitions. */
#include <gsl/gsl_integration.h>

#include "core/model/cluster/cluster_fit.h"
#include "core/model/cluster/cluster_variance.h"
#include "core/model/estimates.h"
#include "core/model/model_format.h"
#include "support/fixtures.h"

#define COLUMNS 100
#define ROWS 80
#define SAMPLES 6 /* along each side of a cell, to find its share of the region */

static const Model *
fit(Job *job, const Region *region, int family, const char *formula)
{
    Pattern *pattern = job_allocate(job, 1, sizeof *pattern);
    const Model *model;

    *pattern = clustered_pattern(job, region, 300, 1);
    assert_success(job, model_fit_cluster(job, pattern, family, formula, (Covariates){0},
                                          (Contrast){false, 0, NAN, 0.25, 2}, &model));
    return model;
}

static double
ring_excess(double r, void *clustering)
{
    return 2 * M_PI * r * clustering_pcf_excess(clustering, r);
}

static void
k_is_the_integral_of_the_pair_correlation(void **state)
{
    gsl_integration_workspace *space = gsl_integration_workspace_alloc(200);

    (void) state;
    for (int code = FAMILY_THOMAS; code <= FAMILY_LGCP; code++)
        for (int size = -3; size <= 12; size += 3)
            for (int step = -20; step <= 5; step++)
            {
                Clustering clustering = {cluster_family(code), .peak = pow(10, size), .scale = 3};
                double r = exp2(step), integral, error;

                gsl_integration_qag(&(gsl_function){ring_excess, &clustering}, 0, r, 0, 1e-10, 200,
                                    GSL_INTEG_GAUSS61, space, &integral, &error);
                assert_close(clustering_k_excess(&clustering, r) / integral, 1, 1e-7);
            }
    gsl_integration_workspace_free(space);
}

/* For the formula x: at each unit cell, λ and λ times what a point there adds to the slope. */
typedef struct Influence
{
    double masses[ROWS][COLUMNS];
    double independent, squares; /* the integrals of its square times λ, and times λ² */
} Influence;

static void
find_influence(Job *job, const Model *model, Influence *influence)
{
    const Region *region = model->pattern->region;
    double x[COLUMNS], y[COLUMNS], intensity[COLUMNS], moments[3] = {0};

    for (size_t i = 0; i < COLUMNS; i++)
    {
        x[i] = region->box.xmin + i + 0.5;
        y[i] = region->box.ymin;
    }
    assert_success(job, model_intensity_at(job, model, x, y, COLUMNS, intensity));
    *influence = (Influence){0};
    for (size_t j = 0; j < (size_t) ROWS * SAMPLES; j++)
        for (size_t i = 0; i < (size_t) COLUMNS * SAMPLES; i++)
            if (region_contains(region, region->box.xmin + (i + 0.5) / SAMPLES,
                                region->box.ymin + (j + 0.49) / SAMPLES))
            {
                size_t column = i / SAMPLES;
                double mass = intensity[column] / (SAMPLES * SAMPLES);

                influence->masses[j / SAMPLES][column] += mass;
                moments[0] += mass;
                moments[1] += mass * column;
                moments[2] += mass * square(column);
            }
    influence->independent = 1 / (moments[2] - square(moments[1]) / moments[0]);
    for (size_t j = 0; j < ROWS; j++)
        for (size_t i = 0; i < COLUMNS; i++)
        {
            double effect = (i - moments[1] / moments[0]) * influence->independent;

            influence->squares += influence->masses[j][i] * intensity[i] * square(effect);
            influence->masses[j][i] *= effect;
        }
}

static double
double_sum(const Influence *influence, const Clustering *clustering)
{
    double sum = 0;

    for (int dj = 0; dj < ROWS; dj++)
        for (int di = 1 - COLUMNS; di < COLUMNS; di++)
        {
            double products = 0;

            for (int j = 0; j + dj < ROWS; j++)
                for (int i = di < 0 ? -di : 0; i < COLUMNS && i + di < COLUMNS; i++)
                    products += influence->masses[j][i] * influence->masses[j + dj][i + di];
            sum += (dj > 0 ? 2 : 1) * products * clustering_pcf_excess(clustering, hypot(di, dj));
        }
    return sum;
}

static double
variance_of_slope(Job *job, const Model *fitted, const Clustering *clustering)
{
    Model model = *fitted;
    Estimates estimates;

    model.own = clustering;
    assert_success(job, cluster_error_root(job, &model, &model.error_root));
    assert_success(job, model_estimates(job, &model, &estimates));
    return square(estimates.errors[1]);
}

static void
the_sandwich_is_the_double_integral(void **state)
{
    Job *job = *state;
    Influence *influence = job_allocate(job, 1, sizeof *influence);

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        const Model *model = fit(job, test_region(job, number), FAMILY_THOMAS, "x");
        Clustering wide = *clustering_of(model), tiny = wide;

        find_influence(job, model, influence);
        wide.family = cluster_family(FAMILY_THOMAS + (int) (number + number / 4) % 4);
        wide.peak = 3;
        wide.scale = number < 4 ? 6 : 40;
        assert_close(variance_of_slope(job, model, &wide) /
                         (influence->independent + double_sum(influence, &wide)),
                     1, 0.01);

        /* Clusters that are mere spots leave a single integral. */
        tiny.peak = 1e9;
        tiny.scale = 1e-4;
        assert_close(variance_of_slope(job, model, &tiny) /
                         (influence->independent + influence->squares / clustering_kappa(&tiny)),
                     1, 0.01);
    }
}

static void
compute_errors(Job *job, const void *input, double *output)
{
    const Model *model = input;
    const double *root;

    assert_success(job, cluster_error_root(job, model, &root));
    for (size_t i = 0; i < 9; i++)
        output[i] = root[i];
}

static void
errors_are_reproducible(void **state)
{
    Job *job = *state;

    assert_reproducible(job, compute_errors,
                        fit(job, test_region(job, SHAPE_WITH_HOLES), FAMILY_CAUCHY, "x + y"), 9);
}

static Status
store_and_read(Job *job, const Model *model, size_t bytes_lost, Model *copy)
{
    ByteWriter counter = {0}, writer = {0};

    model_write(&counter, model);
    writer.data = job_allocate(job, counter.position, 1);
    model_write(&writer, model);
    return model_read(
        job, &(ByteReader){.data = writer.data, .length = writer.position - bytes_lost}, copy);
}

static void
stored_parameters_are_checked(void **state)
{
    Job *job = *state;
    Model model = *fit(job, test_region(job, 0), FAMILY_LGCP, "1"), copy;
    const Clustering good = *clustering_of(&model);
    const double *root = good.independent_root;
    const Clustering bad[] = {{good.family, CLUSTERS_FOUND, 0, 1, root},
                              {good.family, CLUSTERS_FOUND, NAN, 1, root},
                              {good.family, CLUSTERS_FOUND, 1e300, 1, root},
                              {good.family, CLUSTERS_FOUND, 1, -1, root},
                              {good.family, CLUSTERS_FOUND, 1, INFINITY, root},
                              {good.family, CLUSTERS_ABSENT, 1, 1, root},
                              {good.family, CLUSTERS_UNLIKE_DATA + 1, 1, 1, root},
                              {good.family, CLUSTERS_FOUND, 1, 1, (double[]){NAN}}};

    assert_success(job, store_and_read(job, &model, 0, &copy));
    assert_close(clustering_k_excess(clustering_of(&copy), 5), clustering_k_excess(&good, 5), 0);
    for (size_t lost = 1; lost < 40; lost++)
        assert_int_equal(store_and_read(job, &model, lost, &copy), STATUS_DAMAGED_VALUE);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
    {
        model.own = &bad[i];
        assert_int_equal(store_and_read(job, &model, 0, &copy), STATUS_DAMAGED_VALUE);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(k_is_the_integral_of_the_pair_correlation),
        JOB_TEST(the_sandwich_is_the_double_integral),
        JOB_TEST(errors_are_reproducible),
        JOB_TEST(stored_parameters_are_checked),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
