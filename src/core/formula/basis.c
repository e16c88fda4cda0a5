#include "core/formula/basis.h"

#include <float.h>
#include <string.h>

#include "core/base/numeric.h"

/* A coefficient that elimination shrinks by this factor has cancelled. */
#define CANCELLED 1e-12

typedef struct Summand
{
    size_t monomial;
    double coefficient;
} Summand;

typedef struct Polynomial
{
    size_t count;
    Summand *summands;
} Polynomial;

/* ---- Atoms ---- */

/* Whether its value is a polynomial in its arguments. */
static bool
is_polynomial(const Expression *expression)
{
    const Expression *right = expression->arguments[1];

    switch (expression->operation)
    {
        case OP_PLUS:
        case OP_NEGATE:
        case OP_ADD:
        case OP_SUBTRACT:
        case OP_MULTIPLY:
            return true;
        case OP_DIVIDE:
            return right->constant;
        case OP_POWER:
            right = expression_unwrapped(right);
            return right->operation == OP_NUMBER && right->number == floor(right->number) &&
                   right->number <= POLYNOM_MAX_DEGREE;
        default:
            return false;
    }
}

/* The count of atoms if it is none of them. */
static size_t
atom_number(const Basis *basis, const Expression *expression)
{
    size_t number = 0;

    while (number < basis->atom_count &&
           strcmp(basis->atoms[number].value->text, expression->text) != 0)
        number++;
    return number;
}

static Status
find_atoms(Job *job, const Expression *expression, const char *term, Basis *basis)
{
    expression = expression_unwrapped(expression);
    if (is_polynomial(expression))
    {
        for (size_t i = 0; i < expression->argument_count; i++)
            TRY(find_atoms(job, expression->arguments[i], term, basis));
    }
    else if (!expression->constant && atom_number(basis, expression) == basis->atom_count)
    {
        if (basis->atom_count % 8 == 0)
            TRY(RESIZE(job, basis->atoms, basis->atom_count + 8));
        basis->atoms[basis->atom_count++] = (Atom){expression, term, 0, 1};
    }
    return STATUS_SUCCESS;
}

Status
basis_begin(Job *job, const Formula *formula, Basis *basis)
{
    *basis = (Basis){0};
    for (size_t i = 0; i < formula->column_count; i++)
    {
        TRY(job_poll(job));
        TRY(find_atoms(job, formula->columns[i].value, formula->columns[i].name, basis));
    }
    return STATUS_SUCCESS;
}

/* ---- Polynomials ---- */

/* A monomial lists its atoms in order, so that each product has one number. */
static Status
multiply_by_atom(Job *job, Basis *basis, size_t *monomial, size_t atom)
{
    Monomial last = basis->monomials[*monomial], wanted = {*monomial, atom};

    if (*monomial > 0 && last.atom > atom)
    {
        wanted = last;
        TRY(multiply_by_atom(job, basis, &wanted.parent, atom));
    }
    for (*monomial = wanted.parent + 1; *monomial < basis->monomial_count; ++*monomial)
        if (memcmp(&basis->monomials[*monomial], &wanted, sizeof wanted) == 0)
            return STATUS_SUCCESS;
    if (basis->monomial_count == basis->monomial_limit)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "multiplied out, the formula exceeds the limit of %zu products",
                        basis->monomial_limit);
    basis->monomials[basis->monomial_count++] = wanted;
    return STATUS_SUCCESS;
}

static Status
multiply_monomials(Job *job, Basis *basis, size_t *monomial, size_t factor)
{
    if (factor == 0)
        return STATUS_SUCCESS;
    TRY(multiply_monomials(job, basis, monomial, basis->monomials[factor].parent));
    return multiply_by_atom(job, basis, monomial, basis->monomials[factor].atom);
}

static Status
add_summand(Job *job, Polynomial *sum, size_t monomial, double coefficient)
{
    for (size_t i = 0; i < sum->count; i++)
        if (sum->summands[i].monomial == monomial)
        {
            double total = sum->summands[i].coefficient + coefficient;

            sum->summands[i].coefficient =
                fabs(total) < 4 * DBL_EPSILON * fabs(coefficient) ? 0 : total;
            return STATUS_SUCCESS;
        }
    if (sum->count % 8 == 0)
        TRY(RESIZE(job, sum->summands, sum->count + 8));
    sum->summands[sum->count++] = (Summand){monomial, coefficient};
    return STATUS_SUCCESS;
}

static Status
add_multiple(Job *job, Polynomial *sum, double factor, const Polynomial *more)
{
    for (size_t i = 0; i < more->count; i++)
        TRY(add_summand(job, sum, more->summands[i].monomial,
                        factor * more->summands[i].coefficient));
    return STATUS_SUCCESS;
}

static Status
multiply(Job *job, Basis *basis, Polynomial *a, const Polynomial *b)
{
    Polynomial product = {0};

    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
        {
            size_t monomial = a->summands[i].monomial;

            TRY(job_poll(job));
            TRY(multiply_monomials(job, basis, &monomial, b->summands[j].monomial));
            TRY(add_summand(job, &product, monomial,
                            a->summands[i].coefficient * b->summands[j].coefficient));
        }
    job_free(job, a->summands);
    *a = product;
    return STATUS_SUCCESS;
}

static Status
expand_leaf(Job *job, Basis *basis, const Expression *leaf, Polynomial *result)
{
    size_t monomial = 0;
    double value;

    if (leaf->constant)
    {
        TRY(expression_value(job, leaf, &value));
        return add_summand(job, result, 0, value);
    }

    size_t atom = atom_number(basis, leaf);

    TRY(multiply_by_atom(job, basis, &monomial, atom));
    if (basis->atoms[atom].centre != 0)
        TRY(add_summand(job, result, 0, basis->atoms[atom].centre));
    return add_summand(job, result, monomial, basis->atoms[atom].scale);
}

/* The result starts empty. */
static Status
expand(Job *job, Basis *basis, const Expression *expression, Polynomial *result)
{
    Polynomial other = {0};
    double number;

    expression = expression_unwrapped(expression);
    if (expression->constant || !is_polynomial(expression))
        return expand_leaf(job, basis, expression, result);

    Operation operation = expression->operation;
    const Expression *last = expression->arguments[expression->argument_count - 1];

    if (operation == OP_DIVIDE || operation == OP_POWER)
    {
        TRY(expression_value(job, last, &number));
        TRY(expand(job, basis, expression->arguments[0], &other));
        TRY(operation == OP_DIVIDE ? add_multiple(job, result, 1 / number, &other)
                                   : add_summand(job, result, 0, 1));
        for (size_t i = 0; operation == OP_POWER && i < number; i++)
            TRY(multiply(job, basis, result, &other));
    }
    else
    {
        number = operation == OP_NEGATE || operation == OP_SUBTRACT ? -1 : 1;
        if (expression->argument_count == 2)
            TRY(expand(job, basis, expression->arguments[0], result));
        TRY(expand(job, basis, last, &other));
        TRY(operation == OP_MULTIPLY ? multiply(job, basis, result, &other)
                                     : add_multiple(job, result, number, &other));
    }
    job_free(job, other.summands);
    return STATUS_SUCCESS;
}

/* ---- Elimination ---- */

typedef struct Elimination
{
    size_t column_count;
    size_t *pivots; /* for each function, the monomial that no later one has */
    double *sizes;  /* of what went into each coefficient of the current row */
} Elimination;

/* Makes the basis's next function of the row that stands in its place, unless nothing is left. */
static bool
eliminate(Basis *basis, Elimination *work)
{
    size_t width = basis->monomial_count, columns = work->column_count, pivot = 0;
    double *row = basis->in_monomials + basis->count * width;
    double *recipe = basis->in_columns + basis->count * columns;

    for (size_t m = 0; m < width; m++)
        work->sizes[m] = fabs(row[m]);
    for (size_t k = 0; k < basis->count; k++)
    {
        double factor = row[work->pivots[k]];

        for (size_t m = 0; factor != 0 && m < width; m++)
        {
            double part = factor * basis->in_monomials[k * width + m];

            work->sizes[m] = larger(work->sizes[m], fabs(part));
            row[m] = fabs(row[m] - part) <= CANCELLED * work->sizes[m] ? 0 : row[m] - part;
        }
        for (size_t j = 0; factor != 0 && j < columns; j++)
            recipe[j] -= factor * basis->in_columns[k * columns + j];
    }
    for (size_t m = 0; m < width; m++)
        if (fabs(row[m]) > fabs(row[pivot]))
            pivot = m;

    double largest = row[pivot];

    if (largest == 0)
        return false;
    for (size_t m = 0; m < width; m++)
        row[m] /= largest;
    for (size_t j = 0; j < columns; j++)
        recipe[j] /= largest;
    work->pivots[basis->count++] = pivot;
    return true;
}

static Status
add_function(Job *job, const Formula *formula, size_t column, const Polynomial *polynomial,
             Elimination *work, Basis *basis, bool *aliased)
{
    double *row = basis->in_monomials + basis->count * basis->monomial_count;
    double *recipe = basis->in_columns + basis->count * formula->column_count;

    fill_doubles(row, basis->monomial_count, 0);
    fill_doubles(recipe, formula->column_count, 0);
    recipe[column] = 1;
    for (size_t i = 0; i < polynomial->count; i++)
    {
        if (!isfinite(polynomial->summands[i].coefficient))
            return job_fail(job, STATUS_INVALID_ARGUMENT, "the term %s is undefined or infinite",
                            formula->columns[column].name);
        row[polynomial->summands[i].monomial] = polynomial->summands[i].coefficient;
    }
    *aliased = !eliminate(basis, work);
    return job_poll(job);
}

static Status
list_used_monomials(Job *job, Basis *basis)
{
    size_t width = basis->monomial_count, count = 0;

    for (size_t i = 0; i < basis->count * width; i++)
        count += basis->in_monomials[i] != 0;
    TRY(RESIZE(job, basis->used, count));
    TRY(RESIZE(job, basis->first_used, basis->count + 1));
    basis->first_used[0] = count = 0;
    for (size_t k = 0; k < basis->count; k++)
    {
        for (size_t m = 0; m < width; m++)
            if (basis->in_monomials[k * width + m] != 0)
                basis->used[count++] = (uint32_t) m;
        basis->first_used[k + 1] = (uint32_t) count;
    }
    return job_poll(job);
}

Status
basis_build(Job *job, const Formula *formula, bool *aliased, Basis *basis)
{
    size_t columns = formula->column_count;
    Elimination work = {.column_count = columns};
    Polynomial *polynomials;

    basis->monomial_limit = columns + BASIS_SPARE_MONOMIALS;
    TRY(RESIZE(job, basis->monomials, basis->monomial_limit));
    basis->monomials[0] = (Monomial){0, 0};
    basis->monomial_count = 1;
    basis->count = 0;
    TRY(ALLOCATE_ZEROED(job, polynomials, columns));
    for (size_t i = 0; i < columns; i++)
        TRY(expand(job, basis, formula->columns[i].value, &polynomials[i]));
    TRY(RESIZE(job, basis->in_monomials, columns * basis->monomial_count));
    TRY(RESIZE(job, basis->in_columns, columns * columns));
    TRY(ALLOCATE(job, work.pivots, columns));
    TRY(ALLOCATE(job, work.sizes, basis->monomial_count));
    for (size_t i = 0; i < columns; i++)
        if (!aliased[i])
            TRY(add_function(job, formula, i, &polynomials[i], &work, basis, &aliased[i]));
    return list_used_monomials(job, basis);
}
