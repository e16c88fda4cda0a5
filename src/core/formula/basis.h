/*
 * A well-conditioned basis for the span of a formula's columns.
 *
 * At x = 500000, the columns x, x^2 and x^3 agree in more digits than a double has, so their
 * values are never formed. Each column is instead a polynomial in atoms: x, y, the covariates, and
 * whatever else is no polynomial, such as log(x) or x > 3. With the atoms centred and scaled,
 * Gaussian elimination on the polynomials' coefficients gives the basis. Models are fitted, stored
 * and evaluated in it, and only reported in the user's terms.
 *
 * A stored model rebuilds its basis from the atoms' centres and scales, so a change to the order of
 * the atoms or to the elimination needs a new format version.
 */
#ifndef CORE_FORMULA_BASIS_H
#define CORE_FORMULA_BASIS_H

#include "core/formula/formula.h"

/* The most monomials, beyond one for each column. */
#define BASIS_SPARE_MONOMIALS 1000

/* It enters as (value - centre) / scale. */
typedef struct Atom
{
    const Expression *value;
    const char *term; /* the first that uses it */
    double centre, scale;
} Atom;

/* An earlier monomial times an atom. The first monomial is 1. */
typedef struct Monomial
{
    size_t parent, atom;
} Monomial;

typedef struct Basis
{
    size_t atom_count;
    Atom *atoms;
    size_t monomial_count, monomial_limit;
    Monomial *monomials;

    /* The first k functions span the same as the first k columns that are not aliased. */
    size_t count;
    double *in_monomials; /* a row of monomial_count coefficients for each function */
    double *in_columns;   /* the same in the formula's columns */

    /* The monomials of function k are used[first_used[k]] up to used[first_used[k + 1]]. */
    uint32_t *used, *first_used;
} Basis;

/* Finds the atoms. The caller then sets their centres and scales. */
Status basis_begin(Job *job, const Formula *formula, Basis *basis);

/* Leaves out the columns that are marked as aliased, and marks those that algebra shows to be. */
Status basis_build(Job *job, const Formula *formula, bool *aliased, Basis *basis);

#endif
