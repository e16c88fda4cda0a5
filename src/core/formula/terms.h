/* The algebra of a formula's operators, which act on lists of terms. For formula.c. */
#ifndef CORE_FORMULA_TERMS_H
#define CORE_FORMULA_TERMS_H

#include "core/formula/expression.h"

#define FORMULA_MAX_TERMS 200
#define POLYNOM_MAX_DEGREE 10

/* A set of variables, one bit for each. */
typedef struct Term
{
    uint64_t bits[(FORMULA_MAX_TERMS + 63) / 64];
} Term;

typedef struct TermList
{
    size_t count;
    Term *terms;
} TermList;

typedef struct Terms
{
    size_t variable_count;
    const Expression *variables[FORMULA_MAX_TERMS]; /* in order of appearance */
    TermList list;                                  /* by number of variables, then as written */
    bool intercept;
    const Expression *offset;
} Terms;

Status terms_of_formula(Job *job, const Expression *formula, Terms *terms);

static inline bool
term_has(const Term *term, size_t variable)
{
    return term->bits[variable / 64] >> variable % 64 & 1;
}

static inline void
term_toggle(Term *term, size_t variable)
{
    term->bits[variable / 64] ^= UINT64_C(1) << variable % 64;
}

bool term_within(const Term *part, const Term *whole);
size_t term_order(const Term *term);

/* The last argument of polynom(), harmonic() or ^, which must be a whole number from 1 to `most`.
 */
Status degree_of(Job *job, const Expression *call, size_t most, size_t *degree);

/* a^i b^j, spelled as spatstat spells it; as the constructors of expression.h. */
const Expression *power_product(Job *job, const Expression *a, size_t i, const Expression *b,
                                size_t j);

#define too_many_terms(job)                                                                        \
    job_fail(job, STATUS_LIMIT_EXCEEDED, "the formula exceeds the limit of %d terms",              \
             FORMULA_MAX_TERMS)

#endif
