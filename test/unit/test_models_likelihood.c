/* The likelihood of several parts, and its penalty, against closed forms on rectangles. */
#include "core/model/likelihood.h"
#include "support/fixtures.h"

#define MOST_PARTS 3
#define MOST_FUNCTIONS 3

/* Rectangles of different sizes side by side. The last has no points. */
static const Box boxes[MOST_PARTS] = {{0, 0, 2, 1}, {3, 0, 4, 3}, {5, -1, 6, 1}};
static const size_t counts[MOST_PARTS] = {70, 240, 0};

typedef struct Study
{
    size_t count;
    Trend trend;
    Pattern patterns[MOST_PARTS];
    Mesh meshes[MOST_PARTS];
    Quadrature quadratures[MOST_PARTS];
    LikelihoodPart parts[MOST_PARTS];
} Study;

static Study *
study_of(Job *job, const char *formula, size_t count)
{
    Study *study;
    Region *regions;

    assert_success(job, ALLOCATE_ZEROED(job, study, 1));
    assert_success(job, ALLOCATE(job, regions, count));
    study->count = count;
    for (size_t p = 0; p < count; p++)
    {
        assert_success(job, region_of_box(job, 0, boxes[p], &regions[p]));
        study->patterns[p] = uniform_pattern(job, &regions[p], counts[p], p + 1);
    }

    assert_success(job, trend_parse(job, formula, (Covariates){0}, regions, &study->trend));
    assert_success(job, trend_centre(job, &study->trend, (double[]){-1, 1}, (double[]){-1, 1}, 2));
    for (size_t p = 0; p < count; p++)
    {
        const Points *points = &study->patterns[p].points;

        assert_success(job, mesh_build(job, &regions[p], &study->trend, points, &study->meshes[p]));
        assert_success(job, quadrature_build(job, &study->meshes[p], 2, &study->quadratures[p]));
        study->parts[p] = (LikelihoodPart){
            .trend = &study->trend, .points = points, .quadrature = &study->quadratures[p]};
    }
    return study;
}

static Likelihood
maximum_of(Job *job, const Study *study, const double *penalty)
{
    bool dependent[MOST_FUNCTIONS];
    Likelihood likelihood;

    assert_success(job, likelihood_begin(job, study->parts, study->count, penalty, &likelihood));
    assert_success(job, likelihood_start(job, &likelihood, dependent));
    for (size_t k = 0; k < likelihood.size; k++)
        assert_false(dependent[k]);
    assert_success(job, likelihood_maximise(job, &likelihood));
    assert_true(likelihood.maximised);
    for (size_t k = 0; k < likelihood.size; k++)
        assert_false(likelihood.unbounded[k]);
    return likelihood;
}

/* ---- The definition, for trends whose logarithm is a plane ---- */

static double
log_trend(Job *job, const Trend *trend, const double *coefficients, double x, double y)
{
    Batch batch;

    assert_success(job, batch_allocate(job, trend, &batch));
    batch_load(&batch, &x, &y, 1);
    assert_success(job, batch_evaluate_strictly(job, trend, &batch));

    double sum = batch.design[DESIGN_OFFSET][0];

    for (size_t k = 0; k < trend->basis.count; k++)
        sum += coefficients[k] * batch.design[DESIGN_FIRST_FUNCTION + k][0];
    batch_free(job, &batch);
    return sum;
}

static double
integral_of_exp(double slope, double from, double to)
{
    return slope == 0 ? to - from : exp(slope * from) * expm1(slope * (to - from)) / slope;
}

static double
defined_value(Job *job, const Study *study, const double *penalty, const double *t)
{
    double level = log_trend(job, &study->trend, t, 0, 0), value = 0;
    double by_x = log_trend(job, &study->trend, t, 1, 0) - level;
    double by_y = log_trend(job, &study->trend, t, 0, 1) - level;

    for (size_t p = 0; p < study->count; p++)
    {
        const Points *points = &study->patterns[p].points;

        for (size_t i = 0; i < points->count; i++)
            value += level + by_x * points->x[i] + by_y * points->y[i];
        value -= exp(level) * integral_of_exp(by_x, boxes[p].xmin, boxes[p].xmax) *
                 integral_of_exp(by_y, boxes[p].ymin, boxes[p].ymax);
    }
    for (size_t i = 0; penalty != NULL && i < study->trend.basis.count; i++)
        for (size_t j = 0; j < study->trend.basis.count; j++)
            value -= t[i] * t[j] *
                     penalty[size_max(i, j) * (size_max(i, j) + 1) / 2 + size_min(i, j)] / 2;
    return value;
}

/* At the coefficients, with the i-th moved by a and then the j-th by b. */
static double
value_nearby(Job *job, const Study *study, const Likelihood *found, size_t i, double a, size_t j,
             double b)
{
    double t[MOST_FUNCTIONS] = {0};

    for (size_t k = 0; k < found->size; k++)
        t[k] = found->coefficients[k] + (k == i ? a : 0) + (k == j ? b : 0);
    return defined_value(job, study, found->penalty, t);
}

static double
information_at(const Cholesky *factor, size_t i, size_t j)
{
    double sum = 0;

    for (size_t k = 0; k <= j; k++)
        sum += (k == i ? 1 : factor->lower[i * factor->size + k]) * factor->pivots[k] *
               (k == j ? 1 : factor->lower[j * factor->size + k]);
    return sum;
}

/* Newton's method stops, and keeps the information, 1e-4 standard errors from the maximum. */
static void
assert_is_maximum(Job *job, const Study *study, const Likelihood *found)
{
    assert_close(found->value, value_nearby(job, study, found, 0, 0, 0, 0), 1e-7);
    for (size_t i = 0; i < found->size; i++)
    {
        double a = 1e-3 / sqrt(information_at(&found->information, i, i));

        assert_close((value_nearby(job, study, found, i, a, i, 0) -
                      value_nearby(job, study, found, i, -a, i, 0)) /
                         2e-3,
                     0, 1e-6);
        for (size_t j = 0; j <= i; j++)
        {
            double b = 1e-3 / sqrt(information_at(&found->information, j, j));
            double curvature = (value_nearby(job, study, found, i, a, j, b) -
                                value_nearby(job, study, found, i, a, j, -b) -
                                value_nearby(job, study, found, i, -a, j, b) +
                                value_nearby(job, study, found, i, -a, j, -b)) /
                               4e-6;

            assert_close(information_at(&found->information, i, j) * a * b / 1e-6, -curvature,
                         1e-4);
        }
    }
}

/* ---- Tests ---- */

static void
a_constant_intensity_is_all_points_over_all_areas(void **state)
{
    Job *job = *state;
    const Study *study = study_of(job, "1", MOST_PARTS);
    Likelihood found = maximum_of(job, study, NULL);

    assert_close(exp(log_trend(job, &study->trend, found.coefficients, 0, 0)), 310.0 / 7, 1e-10);
    assert_close(found.value, 310 * (log(310.0 / 7) - 1), 1e-9);
}

static void
the_likelihood_is_the_sum_over_its_parts(void **state)
{
    static const char *const formulas[] = {"x + y", "x + offset(y / 2)"};
    Job *job = *state;

    for (size_t f = 0; f < COUNT_OF(formulas); f++)
        for (size_t count = 1; count <= MOST_PARTS; count++)
        {
            const Study *study = study_of(job, formulas[f], count);
            Likelihood found = maximum_of(job, study, NULL);

            assert_is_maximum(job, study, &found);
        }
}

static void
the_penalty_is_half_its_quadratic_form(void **state)
{
    /* On one slope, on the difference of the slopes, and on everything. */
    static const double shapes[][6] = {
        {0, 0, 1, 0, 0, 0}, {0, 0, 1, 0, -1, 1}, {2, 1, 3, -1, 0.5, 4}};
    Job *job = *state;
    const Study *study = study_of(job, "x + y", MOST_PARTS);

    for (size_t s = 0; s < COUNT_OF(shapes); s++)
        for (int power = -2; power <= 6; power += 2)
        {
            double penalty[6];

            for (size_t i = 0; i < COUNT_OF(penalty); i++)
                penalty[i] = pow(10, power) * shapes[s][i];

            Likelihood found = maximum_of(job, study, penalty);

            assert_is_maximum(job, study, &found);
        }
}

static void
a_penalty_may_change_between_maximisations(void **state)
{
    Job *job = *state;
    const Study *study = study_of(job, "x + y", 2);
    double penalty[6] = {0};
    Likelihood found = maximum_of(job, study, penalty);

    penalty[2] = penalty[5] = 500;
    assert_success(job, likelihood_maximise(job, &found));
    assert_true(found.maximised);
    assert_is_maximum(job, study, &found);
}

/* As for a spline whose support misses the region. Here the term is 0 in the first rectangle. */
static void
a_penalty_determines_what_the_data_do_not(void **state)
{
    Job *job = *state;
    const Study *study = study_of(job, "I(x > 2.5)", 1);
    bool dependent[2];
    Likelihood found;

    assert_success(job, likelihood_begin(job, study->parts, 1, NULL, &found));
    assert_success(job, likelihood_start(job, &found, dependent));
    assert_true(dependent[1]);
    found = maximum_of(job, study, (const double[]){0, 0, 3});
    assert_close(found.coefficients[1], 0, 1e-10);
    assert_close(exp(log_trend(job, &study->trend, found.coefficients, 1, 0)), 70.0 / 2, 1e-9);
}

static void
compute_maximum(Job *job, const void *penalty, double *output)
{
    Likelihood found = maximum_of(job, study_of(job, "x + y", MOST_PARTS), penalty);

    for (size_t k = 0; k < MOST_FUNCTIONS; k++)
        output[k] = found.coefficients[k];
}

static void
the_maximum_is_reproducible(void **state)
{
    assert_reproducible(*state, compute_maximum, (const double[]){0, 0, 50, 0, -50, 50},
                        MOST_FUNCTIONS);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {JOB_TEST(a_constant_intensity_is_all_points_over_all_areas),
                                       JOB_TEST(the_likelihood_is_the_sum_over_its_parts),
                                       JOB_TEST(the_penalty_is_half_its_quadratic_form),
                                       JOB_TEST(a_penalty_may_change_between_maximisations),
                                       JOB_TEST(a_penalty_determines_what_the_data_do_not),
                                       JOB_TEST(the_maximum_is_reproducible)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
