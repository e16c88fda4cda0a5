/*
 * A = L D L' for a symmetric matrix that may be singular, with L unit lower triangular.
 *
 * LAPACK either stops at a column that depends on the earlier ones or reorders the columns. A fit
 * needs it marked and passed over, in the formula's order, and from inside parallel tasks.
 */
#ifndef CORE_NUMERIC_CHOLESKY_H
#define CORE_NUMERIC_CHOLESKY_H

#include "core/base/job.h"

typedef struct Cholesky
{
    const Job *job; /* once it is stopping, the results mean nothing */
    size_t size;
    double *lower;  /* size by size */
    double *pivots; /* D; for a dependent column, the bound that it fell below */
    bool *dependent;
} Cholesky;

double dot_of_doubles(const double *a, const double *b, size_t count);

Status cholesky_allocate(Job *job, size_t size, Cholesky *factor);

/*
 * `packed` holds the lower triangle, row by row. A column is dependent if the earlier ones leave no
 * more than `tolerance` of its diagonal element.
 */
void cholesky_factor(Cholesky *factor, const double *packed, double tolerance);

/* Replaces b by the inverse of L times b. */
void cholesky_forward(const Cholesky *factor, double *b);

/* Replaces b by the solution of A x = b that is zero in the dependent columns. */
void cholesky_solve(const Cholesky *factor, double *b);

/* The rows of R = D^(-1/2) L^(-1), so that R'R is the inverse of A. `column` is scratch. */
void cholesky_inverse_root(const Cholesky *factor, double *column, double *root);

#endif
