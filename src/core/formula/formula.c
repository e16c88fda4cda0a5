#include "core/formula/formula.h"

#include "core/base/numeric.h"

#define HARMONIC_MAX_DEGREE 3

typedef struct Columns
{
    size_t count;
    Column *items;
} Columns;

/* The name and the value are NULL if making them failed. */
static Status
add_column(Job *job, Columns *columns, const char *name, const Expression *value)
{
    if (name == NULL || value == NULL)
        return job_allocation_failure(job);
    if (columns->count == FORMULA_MAX_COLUMNS)
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED,
                             "Each level of a factor has one, in each term that holds the factor.",
                             "the formula exceeds the limit of %d coefficients",
                             FORMULA_MAX_COLUMNS);
    if (columns->count % 8 == 0)
        TRY(RESIZE(job, columns->items, columns->count + 8));
    columns->items[columns->count++] = (Column){name, value};
    return job_poll(job);
}

/* a^3 - 3 a b^2 */
static const Expression *
cubic_harmonic(Job *job, const Expression *a, const Expression *b)
{
    return expression_binary(job, OP_SUBTRACT, power_product(job, a, 3, b, 0),
                             expression_binary(job, OP_MULTIPLY, expression_number(job, 3),
                                               power_product(job, a, 1, b, 2)));
}

static Status
harmonic_columns(Job *job, const Expression *call, Columns *columns)
{
    const Expression *a = call->arguments[0], *b = call->arguments[1];
    const char *prefix = call->text, *x, *y;
    size_t degree;

    TRY(degree_of(job, call, HARMONIC_MAX_DEGREE, &degree));
    TRY(JOB_ASSIGN(job, x, a->operation == OP_NAME ? a->text : text_of(job, "(%s)", a->text)));
    TRY(JOB_ASSIGN(job, y, b->operation == OP_NAME ? b->text : text_of(job, "(%s)", b->text)));
    TRY(add_column(job, columns, text_of(job, "%s%s", prefix, x), a));
    TRY(add_column(job, columns, text_of(job, "%s%s", prefix, y), b));
    if (degree < 2)
        return STATUS_SUCCESS;
    TRY(add_column(job, columns, text_of(job, "%s(%s.%s)", prefix, x, y),
                   power_product(job, a, 1, b, 1)));
    TRY(add_column(job, columns, text_of(job, "%s(%s^2-%s^2)", prefix, x, y),
                   expression_binary(job, OP_SUBTRACT, power_product(job, a, 2, b, 0),
                                     power_product(job, a, 0, b, 2))));
    if (degree < 3)
        return STATUS_SUCCESS;
    TRY(add_column(job, columns, text_of(job, "%s(%s^3-3%s.%s^2)", prefix, x, x, y),
                   cubic_harmonic(job, a, b)));
    return add_column(job, columns, text_of(job, "%s(%s^3-3%s^2.%s)", prefix, y, x, y),
                      cubic_harmonic(job, b, a));
}

static bool
is_factor(const Expression *variable)
{
    return variable->logical || variable->factor != NULL;
}

/* Treatment contrasts. An empty level cannot be the baseline, and its column is zero. */
static Status
level_columns(Job *job, const Expression *variable, bool with_baseline, Columns *columns)
{
    const FactorLevels *factor = variable->factor;
    size_t count = factor->labels.count, baseline = 0;

    if (count > FORMULA_MAX_COLUMNS)
        return job_fail_hint(
            job, STATUS_LIMIT_EXCEEDED,
            "Merge levels, or leave out the rare ones and those beyond the region.",
            "the factor %s has %zu levels, but a formula's limit is %d coefficients",
            variable->text, count, FORMULA_MAX_COLUMNS);
    while (baseline + 1 < count && factor->empty[baseline])
        baseline++;
    for (size_t level = 0; level < count; level++)
        if (with_baseline || level != baseline)
            TRY(add_column(job, columns,
                           text_of(job, "%s%s", variable->text, factor->labels.names[level]),
                           factor->empty[level]
                               ? expression_number(job, 0)
                               : expression_binary(job, OP_EQUAL, expression_unwrapped(variable),
                                                   expression_number(job, level))));
    return STATUS_SUCCESS;
}

static Status
variable_columns(Job *job, const Expression *variable, bool with_baseline, Columns *columns)
{
    if (variable->operation == OP_HARMONIC)
        return harmonic_columns(job, variable, columns);
    if (variable->factor != NULL)
        return level_columns(job, variable, with_baseline, columns);
    if (!is_factor(variable))
        return add_column(job, columns, variable->text, variable);
    if (with_baseline)
        TRY(add_column(job, columns, text_of(job, "%sFALSE", variable->text),
                       expression_binary(job, OP_SUBTRACT, expression_number(job, 1), variable)));
    return add_column(job, columns, text_of(job, "%sTRUE", variable->text), variable);
}

/* A factor's baseline is redundant if an earlier term, or the intercept, covers the term's rest. */
static bool
needs_baseline(const Terms *terms, size_t term, size_t variable)
{
    Term rest = terms->list.terms[term];

    term_toggle(&rest, variable);
    for (size_t earlier = 0; earlier < term; earlier++)
        if (term_within(&rest, &terms->list.terms[earlier]))
            return false;
    return term_order(&rest) > 0;
}

/* Every product of a column of each, the left ones varying fastest. */
static Status
cross_columns(Job *job, Columns *left, const Columns *right)
{
    Columns products = {0};

    for (size_t i = 0; i < left->count * right->count; i++)
    {
        const Column *a = &left->items[i % left->count], *b = &right->items[i / left->count];

        TRY(add_column(job, &products, text_of(job, "%s:%s", a->name, b->name),
                       expression_binary(job, OP_MULTIPLY, a->value, b->value)));
    }
    *left = products;
    return STATUS_SUCCESS;
}

/* Without an intercept, the formula's first factor keeps its baseline in its place. */
static Status
add_term(Job *job, const Terms *terms, size_t term, bool *lacks_intercept, Columns *columns)
{
    Columns product = {0};
    size_t crossed = 0;

    for (size_t variable = 0; variable < terms->variable_count; variable++)
    {
        const Expression *value = terms->variables[variable];
        Columns own = {0};

        if (!term_has(&terms->list.terms[term], variable))
            continue;
        TRY(variable_columns(job, value, *lacks_intercept || needs_baseline(terms, term, variable),
                             &own));
        *lacks_intercept &= !is_factor(value);
        if (crossed++ == 0)
            product = own;
        else
            TRY(cross_columns(job, &product, &own));
    }
    for (size_t i = 0; i < product.count; i++)
        TRY(add_column(job, columns, product.items[i].name, product.items[i].value));
    return STATUS_SUCCESS;
}

Status
formula_parse(Job *job, const char *source, Names *names, Formula *formula)
{
    const Expression *whole;
    Columns columns = {0};
    Terms terms;

    TRY(expression_parse(job, source, names, &whole));
    TRY(terms_of_formula(job, whole, &terms));
    if (terms.intercept)
        TRY(add_column(job, &columns, "(Intercept)", expression_number(job, 1)));

    bool lacks_intercept = !terms.intercept;

    for (size_t term = 0; term < terms.list.count; term++)
        TRY(add_term(job, &terms, term, &lacks_intercept, &columns));
    if (columns.count == 0 && terms.offset == NULL)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the formula %s has no terms", whole->text);
    *formula = (Formula){source, whole->text, columns.count, columns.items, terms.offset, whole};
    return STATUS_SUCCESS;
}
