/* Gibbs fits against the pseudolikelihood on a plain lattice, and their stored form. */
#include <string.h>

#include "core/interaction/configuration.h"
#include "core/model/estimates.h"
#include "core/model/gibbs/gibbs_fit.h"
#include "core/model/model_format.h"
#include "core/numeric/cholesky.h"
#include "support/fixtures.h"

#define MOST_COEFFICIENTS 5

/* A Fibonacci lattice, whose error falls faster than a square one's along straight borders. */
#define PLACES 196418
#define GENERATOR 121393

static const char *const interactions[] = {
    "strauss(r => 4)",
    "hardcore(h => 1.5)",
    "strauss_hard(r => 4, h => 1.5)",
    "softcore(kappa => 0.2)",
    "diggle_gratton(delta => 1, rho => 4)",
    "dgs(rho => 4)",
    "pair_piece(r => [2.5, 4])",
    "fiksel(r => 4, h => 1.5, kappa => 0.3)",
    "lennard_jones()",
    "geyer(r => 3, saturation => 1.5)",
    "sat_piece(r => [2.5, 3.5], saturation => [1, 2])",
    "area_interaction(r => 2)",
    "ord_threshold(area => 12)",
    "multi_strauss(types => ['a', 'b'], r => [[4, 3], [3, 3.5]], h => [[1.5, 1], [1, 0]])"};

/* Random sequential packing with rounded coordinates, so that distances tie with the radii. */
static Pattern
spaced_pattern(Job *job, const Region *region, uint64_t seed)
{
    enum
    {
        MOST = 400
    };
    static const char *const names[] = {"a", "b"};
    double x[MOST], y[MOST];
    uint32_t types[MOST];
    size_t count = 0;
    Pattern pattern;

    while (count < 0.05 * region->area)
    {
        bool fits = true;

        x[count] = region->box.xmin + round(200 * test_random(&seed)) / 2;
        y[count] = region->box.ymin + round(160 * test_random(&seed)) / 2;
        types[count] = test_random(&seed) < 0.5;
        for (size_t i = 0; i < count; i++)
        {
            double distance = hypot(x[i] - x[count], y[i] - y[count]);

            fits &= distance >= 2 && (distance > 4 || test_random(&seed) < 0.5);
        }
        count += fits && brute_contains(region, x[count], y[count]);
    }
    assert_success(job, pattern_build(job, region, &(Points){count, x, y, .types = types},
                                      &(Labels){2, names}, &pattern));
    return pattern;
}

static const Model *
fit(Job *job, const Pattern *pattern, const char *formula, const char *interaction,
    GibbsMethod method)
{
    Gibbs gibbs = {.method = method};
    const Model *model;

    assert_success(job, interaction_from_text(job, interaction, &gibbs.interaction));
    assert_success(job, model_fit_gibbs(job, pattern, &gibbs, formula, (Covariates){0}, &model));
    assert_non_null(model);
    return model;
}

/* Of the model ~ x, with x taken from the middle of the region and in units of 30. */
typedef struct Brute
{
    const Model *model;
    Configuration points;
    size_t size;
    double coefficients[MOST_COEFFICIENTS];
    double value, score[MOST_COEFFICIENTS], information[MOST_COEFFICIENTS * MOST_COEFFICIENTS];
} Brute;

/* A place has an area, and a point has none. */
static void
add_to_pseudolikelihood(Brute *brute, const Probe *probe, double area)
{
    const Region *region = brute->model->pattern->region;
    double z[MOST_COEFFICIENTS] = {1, (probe->x - region->box.xmin - 50) / 30};

    if (brute_boundary_distance(region, probe->x, probe->y) < gibbs_of(brute->model)->border - 1e-7)
        return;

    double logarithm = configuration_statistics(&brute->points, probe, z + 2);

    if (logarithm == -INFINITY)
        return;
    for (size_t k = 0; k < brute->size; k++)
        logarithm += brute->coefficients[k] * z[k];

    double mass = area > 0 ? area * exp(logarithm) : 0;

    brute->value += area > 0 ? -mass : logarithm;
    for (size_t i = 0, next = 0; i < brute->size; i++)
    {
        brute->score[i] += area > 0 ? -mass * z[i] : z[i];
        for (size_t j = 0; j <= i; j++)
            brute->information[next++] += mass * z[i] * z[j];
    }
}

static void
sum_pseudolikelihood(Job *job, Brute *brute)
{
    const Pattern *pattern = brute->model->pattern;
    Box box = pattern->region->box;

    assert_success(job, configuration_of_pattern(job, &gibbs_of(brute->model)->interaction, pattern,
                                                 &brute->points));
    for (size_t i = 0; i < pattern->points.count; i++)
    {
        Probe probe = probe_of_point(&brute->points, i);

        add_to_pseudolikelihood(brute, &probe, 0);
    }
    for (uint64_t i = 0; i < PLACES; i++)
    {
        double x = box.xmin + (i + 0.5) / PLACES * width_of(box);
        double y = box.ymin + (i * GENERATOR % PLACES + 0.5) / PLACES * height_of(box);

        for (uint32_t type = 0; type < brute->model->trend.end_type; type++)
            if (brute_contains(pattern->region, x, y))
                add_to_pseudolikelihood(brute, &(Probe){x, y, type, {NOBODY, NOBODY}},
                                        width_of(box) * height_of(box) / PLACES);
    }
}

/* Newton's step from the estimate to the lattice's maximum is the estimate's error. */
static void
each_fit_is_within_a_hundredth_of_the_maximum(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < COUNT_OF(interactions); number++)
    {
        const Region *region = test_region(job, number % TEST_REGION_COUNT);
        Pattern pattern = spaced_pattern(job, region, number + 1);
        Brute brute = {.model =
                           fit(job, &pattern, "x", interactions[number], GIBBS_PSEUDOLIKELIHOOD)};
        const Interaction *fitted = &gibbs_of(brute.model)->interaction;
        double before[MOST_COEFFICIENTS], after[MOST_COEFFICIENTS];
        Estimates estimates;
        Cholesky information;

        print_message("# %s\n", interactions[number]);
        assert_true(brute.model->converged);
        assert_success(job, model_estimates(job, brute.model, &estimates));
        brute.size = estimates.count;
        memcpy(brute.coefficients, estimates.values, brute.size * sizeof(double));
        brute.coefficients[0] += estimates.values[1] * (region->box.xmin + 50);
        brute.coefficients[1] *= 30;
        sum_pseudolikelihood(job, &brute);
        assert_close(brute.model->log_likelihood, brute.value, 0.005 * brute.model->point_count);
        assert_success(job, cholesky_allocate(job, brute.size, &information));
        cholesky_factor(&information, brute.information, 1e-13);
        cholesky_solve(&information, brute.score);
        assert_close(brute.score[0], 0, 0.01);
        assert_close(brute.score[1], 0, 0.01);
        for (size_t k = 2; k < brute.size; k++)
            brute.coefficients[k] += brute.score[k];
        interaction_parameters(fitted, fitted->theta, before);
        interaction_parameters(fitted, brute.coefficients + 2, after);
        for (size_t k = 0; k < fitted->term_count; k++)
            assert_close(before[k], after[k], 0.01 * fabs(after[k]));
    }
}

static void
estimate_by(Job *job, const void *method, double *output)
{
    Pattern pattern = spaced_pattern(job, region_of_text(job, "0 0, 40 0, 30 30, 0 25", 0, 0), 1);
    Estimates estimates;

    assert_success(job, model_estimates(job,
                                        fit(job, &pattern, "1", "strauss(r => 4)",
                                            *(const GibbsMethod *) method),
                                        &estimates));
    memcpy(output, estimates.values, 2 * sizeof *output);
    memcpy(output + 2, estimates.errors, 2 * sizeof *output);
}

static void
fits_are_reproducible(void **state)
{
    assert_reproducible(*state, estimate_by, &(GibbsMethod){GIBBS_PSEUDOLIKELIHOOD}, 4);
    assert_reproducible(*state, estimate_by, &(GibbsMethod){GIBBS_HUANG_OGATA}, 4);
}

static void
damaged_interactions_in_models_are_refused_or_safe(void **state)
{
    Job *job = *state;
    Pattern pattern = spaced_pattern(job, test_region(job, 0), 1);
    const Model *model =
        fit(job, &pattern, "1", interactions[COUNT_OF(interactions) - 1], GIBBS_PSEUDOLIKELIHOOD);
    ByteWriter writer = {0};
    size_t refused = 0;

    model_write(&writer, model);
    assert_success(job, ALLOCATE_ZEROED(job, writer.data, writer.position));
    writer.position = 0;
    model_write(&writer, model);
    for (size_t i = writer.position - 400; i < writer.position; i++)
    {
        ByteReader reader = {.data = writer.data, .length = writer.position};
        Parameters parameters;
        Estimates estimates;
        Job reading;
        Model copy;

        job_begin(&reading, &job->host);
        writer.data[i] ^= 0xC1;
        if (model_read(&reading, &reader, &copy) == STATUS_SUCCESS)
        {
            assert_success(&reading, model_estimates(&reading, &copy, &estimates));
            assert_success(&reading, model_parameters(&reading, &copy, &parameters));
        }
        else
            refused++;
        writer.data[i] ^= 0xC1;
        job_end(&reading);
    }
    assert_in_range(refused, 1, 399);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(each_fit_is_within_a_hundredth_of_the_maximum),
        JOB_TEST(fits_are_reproducible),
        JOB_TEST(damaged_interactions_in_models_are_refused_or_safe),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
