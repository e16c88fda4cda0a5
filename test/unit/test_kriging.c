/* Kriging against the bordered system of its definition, solved by LU with plain monomials. */
#include "support/fixtures.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

#include "core/geometry/nearest.h"
#include "core/surface/kriging.h"

#define PLACES ((size_t) 30)

static const Covariance models[] = {{{CORRELATION_EXPONENTIAL, 20, NAN}, 3, 0},
                                    {{CORRELATION_GAUSSIAN, 15, NAN}, 2, 0.1},
                                    {{CORRELATION_SPHERICAL, 40, NAN}, 1, 0.5},
                                    {{CORRELATION_POWER, 10, 1.3}, 2, 0},
                                    {{CORRELATION_THIN_PLATE, 30, NAN}, 1, 0.01}};

typedef struct Case
{
    Pattern pattern;
    const Covariance *covariance;
    KrigingPlan plan;
    double x[PLACES], y[PLACES];
} Case;

static Case
make_case(Job *job, size_t region, size_t count, const Covariance *covariance, KrigingPlan plan)
{
    Case made = {
        uniform_pattern(job, test_region(job, region), count, 5), covariance, plan, {0}, {0}};
    Box box = made.pattern.region->box;
    uint64_t state = 7;
    double *marks;

    assert_success(job, ALLOCATE(job, marks, count));
    for (size_t i = 0; i < count; i++)
        marks[i] = 10 + sin((made.pattern.points.x[i] - box.xmin) / 9) + test_random(&state);
    made.pattern.points.marks = marks;
    for (size_t i = 0; i < PLACES; i++)
    {
        made.x[i] = box.xmin + 30 + 0.5 * i + test_random(&state);
        made.y[i] = box.ymin + 50 + test_random(&state);
    }
    return made;
}

static void
fill_monomials(int degree, double dx, double dy, double *values)
{
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++)
            *values++ = pow(dx / 50, i) * pow(dy / 50, j);
}

static size_t
choose_sites(const Case *c, double x, double y, size_t left_out, size_t *chosen)
{
    const Points *p = &c->pattern.points;
    size_t count = 0;

    for (size_t i = 0; i < p->count; i++)
    {
        size_t nearer = 0;

        for (size_t j = 0; c->plan.neighbours > 0 && j < p->count; j++)
            nearer +=
                j != left_out && hypot(p->x[j] - x, p->y[j] - y) < hypot(p->x[i] - x, p->y[i] - y);
        if (i != left_out && (c->plan.neighbours == 0 || nearer < c->plan.neighbours))
            chosen[count++] = i;
    }
    return count;
}

static void
check_directly(Job *job, const Case *c, double x, double y, size_t left_out, double estimate,
               double std_error)
{
    const Points *p = &c->pattern.points;
    size_t chosen[700], n = choose_sites(c, x, y, left_out, chosen);
    size_t size = n + TREND_TERMS(c->plan.degree);
    double *a, side[730] = {0}, weights[730], expected = 0;
    double variance = covariance_at(c->covariance, 0) + c->covariance->nugget;
    gsl_permutation pivots = {size, (size_t[730]){0}};
    int sign;

    assert_success(job, ALLOCATE_ZEROED(job, a, size * size));
    for (size_t i = 0; i < n; i++)
    {
        double site_x = p->x[chosen[i]], site_y = p->y[chosen[i]];

        for (size_t j = 0; j < n; j++)
            a[i * size + j] = covariance_at(
                c->covariance, hypot(p->x[chosen[j]] - site_x, p->y[chosen[j]] - site_y));
        a[i * size + i] += c->covariance->nugget;
        fill_monomials(c->plan.degree, site_x - x, site_y - y, a + i * size + n);
        for (size_t j = n; j < size; j++)
            a[j * size + i] = a[i * size + j];
        side[i] = covariance_at(c->covariance, hypot(site_x - x, site_y - y));
    }
    fill_monomials(c->plan.degree, 0, 0, side + n);
    memcpy(weights, side, size * sizeof *side);

    gsl_matrix_view system = gsl_matrix_view_array(a, size, size);
    gsl_vector_view solution = gsl_vector_view_array(weights, size);

    assert_int_equal(gsl_linalg_LU_decomp(&system.matrix, &pivots, &sign), 0);
    assert_int_equal(gsl_linalg_LU_svx(&system.matrix, &pivots, &solution.vector), 0);
    for (size_t i = 0; i < size; i++)
    {
        expected += i < n ? weights[i] * p->marks[chosen[i]] : 0;
        variance -= weights[i] * side[i];
    }
    assert_close(estimate, expected, 1e-7 * fabs(expected));
    assert_close(std_error, sqrt(variance), 1e-7 * sqrt(variance));
    job_free(job, a);
}

/* Estimates, then standard errors: at the places, or at every site if they are left out. */
static void
compute(Job *job, const void *input, double *output)
{
    Case c = *(const Case *) input;
    Kriging kriging;

    assert_success(job, kriging_begin(job, &c.pattern, c.plan, &kriging));
    assert_success(job, kriging_set_covariance(job, &kriging, c.covariance));
    if (c.plan.leaves_out)
        assert_success(job,
                       kriging_validate(job, &kriging, output, output + c.pattern.points.count));
    else
        assert_success(job, kriging_at(job, &kriging,
                                       &(PlaceBlock){PLACES, c.x, c.y, {output, output + PLACES}}));
}

static void
check_case(Job *job, Case c, size_t step)
{
    const Points *p = &c.pattern.points;
    double output[1400];

    compute(job, &c, output);
    for (size_t i = 0; i < PLACES; i += step)
        check_directly(job, &c, c.x[i], c.y[i], SIZE_MAX, output[i], output[PLACES + i]);
    c.plan.leaves_out = true;
    compute(job, &c, output);
    for (size_t i = 0; i < p->count; i += step * p->count / 8)
        check_directly(job, &c, p->x[i], p->y[i], i, output[i], output[p->count + i]);
    assert_int_equal(job->warning_count, 0);
}

static void
all_sites_solve_the_bordered_system(void **state)
{
    for (size_t region = 0; region < TEST_REGION_COUNT; region++)
        for (size_t m = 0; m < COUNT_OF(models); m++)
        {
            int degree = (int) ((region + m) % 7);
            KrigingPlan plan = {m == 4 && degree == 0 ? 1 : degree, 0, false};

            check_case(*state, make_case(*state, region, 61 + 3 * region, &models[m], plan), 2);
        }
}

static void
neighbourhoods_solve_the_bordered_system(void **state)
{
    for (size_t region = 0; region < TEST_REGION_COUNT; region++)
        for (size_t m = 0; m < COUNT_OF(models); m++)
        {
            KrigingPlan plan = {(int) (m + 1) / 2, 13 + 4 * region, false};

            check_case(*state, make_case(*state, region, 70, &models[m], plan), 1);
        }
}

static void
neighbourhoods_of_any_size_solve_it(void **state)
{
    static const size_t sizes[] = {64, 65, 256, 257};

    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        check_case(*state, make_case(*state, 1, 270, &models[0], (KrigingPlan){1, sizes[i], false}),
                   67);
}

static void
large_systems_are_factored_by_blocks(void **state)
{
    check_case(*state, make_case(*state, 5, 601, &models[0], (KrigingPlan){2, 0, false}), 5);
}

static void
threads_do_not_change_the_result(void **state)
{
    for (size_t neighbours = 0; neighbours <= 20; neighbours += 20)
    {
        Case c = make_case(*state, 0, 600, &models[2], (KrigingPlan){1, neighbours, true});

        assert_reproducible(*state, compute, &c, 1200);
    }
}

/* Factors L L', where L has whole numbers and `spoiled` loses more than its pivot. */
static bool
factor_known_matrix(Job *job, size_t size, size_t spoiled)
{
    bool positive_definite;
    Factor factor;
    double *lower;

    assert_success(job, factor_allocate(job, size, &factor));
    assert_success(job, ALLOCATE_ZEROED(job, lower, size * size));
    fill_doubles(factor.entries, size * factor.stride, 0);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++)
        {
            double *entry = &factor.entries[j * factor.stride + i];

            lower[i * size + j] = i == j ? 100.0 + i : (double) ((i * i + 3 * i * j + j) % 7) - 3;
            for (size_t k = 0; k <= j; k++)
                *entry += lower[i * size + k] * lower[j * size + k];
            if (j == spoiled && i == j)
                *entry -= square(101.0 + i);
        }
    assert_success(job, factor_decompose(job, &factor, &positive_definite));
    for (size_t i = 0; positive_definite && i < factor.stride; i++)
        for (size_t j = 0; j <= i; j++)
        {
            double expected = i < size ? lower[i * size + j] : 0;

            assert_close(factor.entries[i * factor.stride + j], expected, 1e-12);
            assert_close(factor.entries[j * factor.stride + i], expected, 1e-12);
        }
    job_end(job);
    return positive_definite;
}

/* On both sides of the size where panels begin, and with every width of the last panel. */
static void
a_known_factor_is_recovered_at_any_size(void **state)
{
    Job *job = *state;

    for (job->host.cpu = 0; job->host.cpu <= cpu_best_level(); job->host.cpu++)
        for (size_t size = 256; size <= 257 + PANEL_WIDTH; size++)
        {
            assert_true(factor_known_matrix(job, size, SIZE_MAX));
            assert_false(factor_known_matrix(job, size, size % 2 == 0 ? size - 1 : size - 250));
        }
}

/* The matrix min(i, j) + 1 of size n has the least eigenvalue 1 / (4 cos²(π / (2n + 1))). */
static void
the_least_eigenvalue_is_estimated_closely(void **state)
{
    Job *job = *state;
    double eigenvalue, exact = 0.25 / square(cos(M_PI / 81));
    bool positive_definite;
    Factor factor;

    assert_success(job, factor_allocate(job, 40, &factor));
    for (size_t i = 0; i < 1600; i++)
        factor.entries[i] = size_min(i / 40, i % 40) + 1;
    assert_success(job, factor_decompose(job, &factor, &positive_definite));
    assert_success(job, factor_least_eigenvalue(job, &factor, &eigenvalue));
    assert_true(eigenvalue >= exact && eigenvalue < 2 * exact);
}

/* On a grid, where ties are the rule at some places and rare at others. */
static void
a_guess_does_not_change_the_neighbours(void **state)
{
    Job *job = *state;
    double x[144], y[144];
    uint64_t seed = 3;
    Neighbour sorted[21], set[68];
    Tree tree;

    for (size_t i = 0; i < 144; i++)
    {
        x[i] = floor(i / 12.0);
        y[i] = (double) (i % 12);
    }
    assert_success(job, tree_build(job, x, y, 144, NEAREST_LEAF_SIZE, &tree));
    for (uint32_t trial = 0; trial < 4000; trial++)
    {
        NearestQuery query = {floor(90 * test_random(&seed)) / 8,
                              floor(90 * test_random(&seed)) / 8, 1 + trial % 20, trial % 200,
                              .tolerance = 1e-9};
        int balance[144] = {0};

        assert_int_equal(nearest_points(&tree, &query, sorted), query.k);
        assert_int_equal(nearest_set(&tree, &query, 4 * test_random(&seed), set), query.k);
        for (size_t i = 0; i < query.k; i++)
        {
            balance[sorted[i].index]++;
            balance[set[i].index]--;
        }
        for (size_t i = 0; i < 144; i++)
            assert_int_equal(balance[i], 0);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(all_sites_solve_the_bordered_system),
        JOB_TEST(neighbourhoods_solve_the_bordered_system),
        JOB_TEST(neighbourhoods_of_any_size_solve_it),
        JOB_TEST(large_systems_are_factored_by_blocks),
        JOB_TEST(threads_do_not_change_the_result),
        JOB_TEST(a_guess_does_not_change_the_neighbours),
        JOB_TEST(a_known_factor_is_recovered_at_any_size),
        JOB_TEST(the_least_eigenvalue_is_estimated_closely),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
