#include "core/surface/site_basis.h"

#include <float.h>

#include "core/numeric/dense.h"

/* Sites that keep to a line or curve within this share of their extent are on it. */
#define FLATNESS 1e-7

/* Passes over more sites than this poll the job. */
#define MANY_SITES 1024

Status
site_basis_allocate(Job *job, int degree, size_t count, SiteBasis *basis)
{
    basis->degree = degree;
    basis->terms = TREND_TERMS(degree);
    basis->count = count;
    basis->stride = dense_padded(count);
    return ALLOCATE_ZEROED(job, basis->values, basis->terms * basis->stride);
}

static inline double
coordinate(const SiteBasis *basis, int axis, double x, double y)
{
    return basis->axes[axis][0] * (x - basis->centre_x) +
           basis->axes[axis][1] * (y - basis->centre_y);
}

static Status
find_principal_axes(Job *job, SiteBasis *basis, const double *x, const double *y)
{
    double sum_x = 0, sum_y = 0, difference = 0, product = 0;

    for (size_t i = 0; i < basis->count; i++)
    {
        TRY(job_poll_step(job, i));
        sum_x += x[i] - x[0];
        sum_y += y[i] - y[0];
    }
    basis->centre_x = x[0] + sum_x / basis->count;
    basis->centre_y = y[0] + sum_y / basis->count;
    for (size_t i = 0; i < basis->count; i++)
    {
        double dx = x[i] - basis->centre_x, dy = y[i] - basis->centre_y;

        TRY(job_poll_step(job, i));
        difference += dx * dx - dy * dy;
        product += dx * dy;
    }

    double angle = atan2(2 * product, difference) / 2;

    basis->axes[0][0] = basis->axes[1][1] = cos(angle);
    basis->axes[0][1] = sin(angle);
    basis->axes[1][0] = -basis->axes[0][1];
    return STATUS_SUCCESS;
}

static Status
scale_axes(Job *job, SiteBasis *basis, const double *x, const double *y)
{
    double rounding = 16 * DBL_EPSILON * (fabs(basis->centre_x) + fabs(basis->centre_y));
    double extent[2] = {0, 0};

    for (size_t i = 0; i < basis->count; i++)
    {
        TRY(job_poll_step(job, i));
        for (int axis = 0; axis < 2; axis++)
            extent[axis] = larger(extent[axis], fabs(coordinate(basis, axis, x[i], y[i])));
    }
    if (extent[0] <= rounding)
        extent[0] = rounding > 0 ? rounding / FLATNESS : 1;
    /* Scaling up the width of a line would make a coordinate of its rounding errors. */
    if (extent[1] <= larger(FLATNESS * extent[0], rounding))
        extent[1] = extent[0];
    basis->negligible = larger(FLATNESS, rounding / smaller(extent[0], extent[1]));
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < 2; i++)
            basis->axes[axis][i] /= extent[axis];
    return STATUS_SUCCESS;
}

/* Twice, since once leaves a part along the terms as large as the rounding of what was removed. */
static Status
remove_terms(Job *job, const SiteBasis *basis, size_t terms, double *values, double *coefficients)
{
    fill_doubles(coefficients, terms, 0);
    for (int pass = 0; pass < 2; pass++)
        for (size_t k = 0; k < terms; k++)
        {
            const double *term = site_basis_term(basis, k);
            double part = SIMD_SELECT(job_cpu(job), dense_dot)(term, values, basis->count);

            SIMD_SELECT(job_cpu(job), dense_subtract)(values, part, term, basis->count);
            coefficients[k] += part;
            if (basis->count > MANY_SITES)
                TRY(job_poll(job));
        }
    return STATUS_SUCCESS;
}

Status
site_basis_remove(Job *job, const SiteBasis *basis, double *values, double *coefficients)
{
    return remove_terms(job, basis, basis->terms, values, coefficients);
}

/* A degree's terms are those of the last times u, and then the last of those times v. */
static inline size_t
parent_of(size_t term, int degree, int *axis)
{
    *axis = term + 1 == TREND_TERMS(degree);
    return term - degree - *axis;
}

static Status
build_term(Job *job, SiteBasis *basis, size_t term, int degree, const double *x, const double *y)
{
    int axis;
    const double *parent = site_basis_term(basis, parent_of(term, degree, &axis));
    double *values = site_basis_term(basis, term);

    for (size_t i = 0; i < basis->count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] = parent[i] * coordinate(basis, axis, x[i], y[i]);
    }
    TRY(remove_terms(job, basis, term, values, basis->parts[term]));

    double length = sqrt(SIMD_SELECT(job_cpu(job), dense_dot)(values, values, basis->count));
    double scale = length > basis->negligible ? 1 / length : 0;

    basis->lengths[term] = scale > 0 ? length : 0;
    for (size_t i = 0; i < basis->count; i++)
        values[i] *= scale;
    return STATUS_SUCCESS;
}

Status
site_basis_build(Job *job, SiteBasis *basis, const double *x, const double *y)
{
    basis->lengths[0] = sqrt((double) basis->count);
    fill_doubles(basis->values, basis->count, 1 / basis->lengths[0]);
    if (basis->degree == 0)
        return STATUS_SUCCESS;
    TRY(find_principal_axes(job, basis, x, y));
    TRY(scale_axes(job, basis, x, y));
    for (int degree = 1; degree <= basis->degree; degree++)
        for (size_t term = TREND_TERMS(degree - 1); term < TREND_TERMS(degree); term++)
            TRY(build_term(job, basis, term, degree, x, y));
    return STATUS_SUCCESS;
}

bool
site_basis_at(const SiteBasis *basis, double x, double y, double *terms)
{
    terms[0] = 1 / basis->lengths[0];
    for (int degree = 1; degree <= basis->degree; degree++)
        for (size_t term = TREND_TERMS(degree - 1); term < TREND_TERMS(degree); term++)
        {
            int axis;
            double parent = terms[parent_of(term, degree, &axis)];
            double value = parent * coordinate(basis, axis, x, y);

            for (size_t k = 0; k < term; k++)
                value -= basis->parts[term][k] * terms[k];
            if (basis->lengths[term] == 0 &&
                fabs(value) > 2 * basis->negligible * larger(1, fabs(parent)))
                return false;
            terms[term] = basis->lengths[term] > 0 ? value / basis->lengths[term] : 0;
        }
    return true;
}

size_t
site_basis_rank(const SiteBasis *basis)
{
    size_t rank = 0;

    for (size_t term = 0; term < basis->terms; term++)
        rank += basis->lengths[term] > 0;
    return rank;
}

void
warn_of_undetermined_trend(Job *job, int degree, size_t count, bool are_neighbours)
{
    const char *hint = are_neighbours ? "Use more neighbours or a lower degree."
                       : degree > 0   ? "Use a lower degree."
                                      : NULL;

    if (count < TREND_TERMS(degree))
        job_warn(job, hint,
                 "too few %s (%zu) for a trend of degree %d, which needs %zu; results are NULL "
                 "where it is not determined",
                 are_neighbours ? "neighbours" : "sites", count, degree, TREND_TERMS(degree));
    else
        job_warn(job, hint, "%s lie on one %s, so results off it are NULL for a trend of degree %d",
                 are_neighbours ? "the neighbours of some places" : "the sites used",
                 degree == 1 ? "line" : "line or curve", degree);
}
