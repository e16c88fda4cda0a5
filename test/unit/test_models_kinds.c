/* What every kind in the registry must do, through its table alone. */
#include "core/model/cluster/cluster_fit.h"
#include "core/model/estimates.h"
#include "core/model/gibbs/gibbs_fit.h"
#include "core/model/model_format.h"
#include "core/model/poisson/pixels.h"
#include "core/model/poisson/poisson.h"
#include "core/model/registry.h"
#include "core/model/simulate.h"
#include "support/fixtures.h"

/* A new kind needs its first fit here. */
static const Model *
example_of(Job *job, const ModelKind *kind)
{
    const Covariates none = {0};
    Pattern *pattern;
    Gibbs gibbs = {.method = GIBBS_PSEUDOLIKELIHOOD};
    const Model *model = NULL;

    assert_success(job, ALLOCATE(job, pattern, 1));
    *pattern = kind == &cluster_kind ? clustered_pattern(job, test_region(job, 0), 150, 1)
                                     : uniform_pattern(job, test_region(job, 0), 150, 1);
    assert_success(
        job, interaction_from_text(job, "geyer(r => 3, saturation => 1)", &gibbs.interaction));
    if (kind == &poisson_kind)
        assert_success(job, model_fit(job, pattern, "x", none, &model));
    if (kind == &logit_kind || kind == &cloglog_kind)
        assert_success(
            job,
            model_fit_pixels(job, pattern,
                             (PixelRegression){kind == &logit_kind ? LINK_LOGIT : LINK_CLOGLOG, 4},
                             "x", none, &model));
    if (kind == &gibbs_kind)
        assert_success(job, model_fit_gibbs(job, pattern, &gibbs, "x", none, &model));
    if (kind == &cluster_kind)
        assert_success(job, model_fit_cluster(job, pattern, FAMILY_MATERN, "x", none,
                                              DEFAULT_CONTRAST, &model));
    assert_success(job, model != NULL && model->kind == kind
                            ? STATUS_SUCCESS
                            : job_fail(job, STATUS_UNSUPPORTED, "there is no example of %s",
                                       kind->families->spelling));
    return model;
}

static ByteReader
stored_form(Job *job, const Model *model)
{
    ByteWriter counter = {0}, writer = {0};

    model_write(&counter, model);
    assert_success(job, ALLOCATE_ZEROED(job, writer.data, counter.position));
    model_write(&writer, model);
    return (ByteReader){.data = writer.data, .length = writer.position};
}

static void
assert_same_model(Job *job, const Model *a, const Model *b)
{
    ByteReader first = stored_form(job, a), second = stored_form(job, b);

    assert_int_equal(first.length, second.length);
    assert_memory_equal(first.data, second.data, first.length);
}

static void
each_stored_code_has_one_kind(void **state)
{
    (void) state;
    for (const ModelKind *const *kind = model_kinds; *kind != NULL; kind++)
        for (const Word *family = (*kind)->families; family->spelling != NULL; family++)
        {
            assert_in_range(family->value, 1, UINT16_MAX);
            assert_ptr_equal(model_kind_of_code(family->value), *kind);
        }
    assert_null(model_kind_of_code(0));
}

static void
a_model_that_is_read_back_can_be_fitted_again(void **state)
{
    Job *job = *state;

    for (const ModelKind *const *kind = model_kinds; *kind != NULL; kind++)
    {
        const Model *model = example_of(job, *kind), *again;
        ByteReader reader = stored_form(job, model);
        Model copy;

        assert_success(job, model_read(job, &reader, &copy));
        assert_int_equal(reader.position, reader.length);
        assert_ptr_equal(copy.kind, *kind);
        assert_same_model(job, &copy, model);
        assert_success(job, model_fit_like(job, &copy, "x", (Covariates){0}, &again));
        assert_same_model(job, again, model);
    }
}

/* A rough fit ends once a level moves it by less than 0.3 standard errors. */
static void
a_refit_to_the_same_points_has_the_same_estimates(void **state)
{
    Job *job = *state;

    for (const ModelKind *const *kind = model_kinds; *kind != NULL; kind++)
    {
        const Model *model = example_of(job, *kind), *refits[2];
        Estimates own, again;

        assert_success(job, model_estimates(job, model, &own));
        assert_success(job, model_refit(job, model, model->pattern, &refits[0]));
        assert_success(job, model_refit_process(job, model, model->pattern, &refits[1]));
        assert_int_equal(refits[1]->code, model->code);
        for (size_t r = 0; r < COUNT_OF(refits); r++)
        {
            assert_success(job, model_estimates(job, refits[r], &again));
            assert_int_equal(again.count, own.count);
            for (size_t i = 0; i < own.count; i++)
                assert_close(again.values[i], own.values[i], 0.3 * own.errors[i]);
        }
    }
}

static void
every_kind_has_parameters_and_simulations(void **state)
{
    Job *job = *state;

    for (const ModelKind *const *kind = model_kinds; *kind != NULL; kind++)
    {
        const Model *model = example_of(job, *kind);
        Random random = random_stream(1, "kinds");
        ModelSimulator simulator;
        Parameters parameters;
        Pattern drawn;

        assert_success(job, model_parameters(job, model, &parameters));
        assert_true(parameters.count > 0);
        for (size_t i = 0; i < parameters.count; i++)
            assert_true(parameters.items[i].value > 0);
        assert_success(job, model_simulator_build(job, model, model->pattern->region, &simulator));
        assert_success(job, model_simulate(job, &simulator, &random, &drawn));
        assert_true(drawn.points.count > 0);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {JOB_TEST(each_stored_code_has_one_kind),
                                       JOB_TEST(a_model_that_is_read_back_can_be_fitted_again),
                                       JOB_TEST(a_refit_to_the_same_points_has_the_same_estimates),
                                       JOB_TEST(every_kind_has_parameters_and_simulations)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
