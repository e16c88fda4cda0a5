#include "core/numeric/cholesky.h"

#include <float.h>

#include "core/base/numeric.h"

/* A smaller matrix takes under a millisecond. */
#define ROWS_BEFORE_POLLING 100

/* They share each earlier row while it is in the cache. */
#define ROWS_AT_ONCE 4

/* Separate sums, so that each addition need not wait for the last. */
double
dot_of_doubles(const double *a, const double *b, size_t count)
{
    double sums[4] = {0};
    size_t i = 0;

    for (; i + 4 <= count; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static bool
is_cancelled(const Cholesky *factor, size_t row)
{
    return row >= ROWS_BEFORE_POLLING && job_is_stopping(factor->job);
}

Status
cholesky_allocate(Job *job, size_t size, Cholesky *factor)
{
    factor->job = job;
    factor->size = size;
    TRY(ALLOCATE_ZEROED(job, factor->lower, size * size));
    TRY(ALLOCATE_ZEROED(job, factor->pivots, size));
    return ALLOCATE_ZEROED(job, factor->dependent, size);
}

/* The element of L D in row i and column j, from those before it. */
static void
eliminate(Cholesky *factor, const double *packed, size_t i, size_t j)
{
    double *row = factor->lower + i * factor->size;

    row[j] = factor->dependent[j] ? 0
                                  : packed[i * (i + 1) / 2 + j] -
                                        dot_of_doubles(row, factor->lower + j * factor->size, j);
}

void
cholesky_factor(Cholesky *factor, const double *packed, double tolerance)
{
    size_t size = factor->size;

    for (size_t i = 0; i < size && !is_cancelled(factor, i); i++)
    {
        double *row = factor->lower + i * size, rest = packed[i * (i + 3) / 2];
        double bound = larger(tolerance * rest, DBL_MIN);
        size_t first = i - i % ROWS_AT_ONCE;

        for (size_t j = 0; i == first && j < first; j++)
            for (size_t k = first; k < size_min(first + ROWS_AT_ONCE, size); k++)
                eliminate(factor, packed, k, j);
        for (size_t j = first; j < i; j++)
            eliminate(factor, packed, i, j);
        for (size_t j = 0; j < i; j++)
        {
            double element = row[j] / factor->pivots[j];

            rest -= row[j] * element;
            row[j] = element;
        }
        factor->dependent[i] = !(rest > bound);
        factor->pivots[i] = larger(rest, bound);
        row[i] = 1;
    }
}

void
cholesky_forward(const Cholesky *factor, double *b)
{
    size_t first = 0;

    while (first < factor->size && b[first] == 0)
        first++;
    for (size_t i = first; i < factor->size; i++)
        b[i] -= dot_of_doubles(factor->lower + i * factor->size + first, b + first, i - first);
}

void
cholesky_solve(const Cholesky *factor, double *b)
{
    cholesky_forward(factor, b);
    for (size_t i = factor->size; i-- > 0;)
    {
        b[i] = factor->dependent[i] ? 0 : b[i] / factor->pivots[i];
        for (size_t k = i + 1; k < factor->size; k++)
            b[i] -= factor->lower[k * factor->size + i] * b[k];
    }
}

void
cholesky_inverse_root(const Cholesky *factor, double *column, double *root)
{
    size_t size = factor->size;

    for (size_t j = 0; j < size && !is_cancelled(factor, size); j++)
    {
        fill_doubles(column, size, 0);
        column[j] = 1;
        cholesky_forward(factor, column);
        for (size_t k = 0; k < size; k++)
            root[k * size + j] = column[k] / sqrt(factor->pivots[k]);
    }
}
