/*
 * The Cholesky factor of a dense positive definite matrix of any size, and solves with it. All of
 * it polls the job, and may run inside parallel tasks. Vectors are padded with zeros to the stride.
 */
#ifndef CORE_NUMERIC_FACTOR_H
#define CORE_NUMERIC_FACTOR_H

#include "core/base/job.h"
#include "core/numeric/dense.h"

/* The caller fills the rows' upper triangle, and zeros beyond the size; any number of times. */
Status factor_allocate(Job *job, size_t size, Factor *factor);

/* Copies the upper triangle to the lower. */
Status factor_mirror(Job *job, Factor *factor);

Status factor_decompose(Job *job, Factor *factor, bool *positive_definite);

/* Solves L L' x = b. They may be the same array. */
Status factor_solve(Job *job, Factor *factor, const double *b, double *x);

/* An estimate from above of the matrix's least eigenvalue. */
Status factor_least_eigenvalue(Job *job, Factor *factor, double *eigenvalue);

/*
 * b' (L L')^-1 b for up to PANEL_WIDTH vectors, a stride apart, which are used up. `panel` is
 * scratch for PANEL_WIDTH of them.
 */
Status factor_quadratic_forms(Job *job, const Factor *factor, double *vectors, size_t count,
                              double *panel, double *forms);

#endif
