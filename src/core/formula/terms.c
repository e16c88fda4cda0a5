#include "core/formula/terms.h"

#include <string.h>

#include "core/base/numeric.h"

/* What the terms of a subexpression are wanted for. */
typedef enum Use
{
    USE_ADDED,
    USE_REMOVED,
    USE_CROSSED
} Use;

static Status collect(Job *job, Terms *terms, const Expression *expression, Use use,
                      TermList *list);

/* ---- Lists ---- */

bool
term_within(const Term *part, const Term *whole)
{
    for (size_t i = 0; i < COUNT_OF(part->bits); i++)
        if (part->bits[i] & ~whole->bits[i])
            return false;
    return true;
}

size_t
term_order(const Term *term)
{
    size_t order = 0;

    for (size_t i = 0; i < COUNT_OF(term->bits); i++)
        order += (size_t) __builtin_popcountll(term->bits[i]);
    return order;
}

static Term
term_product(Term a, const Term *b)
{
    for (size_t i = 0; i < COUNT_OF(a.bits); i++)
        a.bits[i] |= b->bits[i];
    return a;
}

static bool
list_has(const TermList *list, const Term *term)
{
    for (size_t i = 0; i < list->count; i++)
        if (memcmp(&list->terms[i], term, sizeof *term) == 0)
            return true;
    return false;
}

static Status
list_add(Job *job, TermList *list, Term term)
{
    if (list_has(list, &term))
        return STATUS_SUCCESS;
    if (list->count == FORMULA_MAX_TERMS)
        return too_many_terms(job);
    if (list->count % 8 == 0)
        TRY(RESIZE(job, list->terms, list->count + 8));
    list->terms[list->count++] = term;
    return STATUS_SUCCESS;
}

/* Adds the product of `factor` with each of the terms. */
static Status
list_add_all(Job *job, TermList *list, Term factor, const TermList *more)
{
    for (size_t i = 0; i < more->count; i++)
        TRY(list_add(job, list, term_product(factor, &more->terms[i])));
    return job_poll(job);
}

static Status
list_add_products(Job *job, TermList *list, const TermList *left, const TermList *right)
{
    for (size_t i = 0; i < left->count; i++)
        TRY(list_add_all(job, list, left->terms[i], right));
    return STATUS_SUCCESS;
}

static void
list_remove(TermList *list, const TermList *unwanted)
{
    size_t kept = 0;

    for (size_t i = 0; i < list->count; i++)
        if (!list_has(unwanted, &list->terms[i]))
            list->terms[kept++] = list->terms[i];
    list->count = kept;
}

/* ---- Variables ---- */

static Status
misplaced(Job *job, const Expression *expression, const char *hint)
{
    return job_fail_hint(job, STATUS_SYNTAX_ERROR, hint,
                         "syntax error in the formula at position %zu: %s cannot stand there",
                         expression->position, expression->text);
}

static bool
tests_level(const Expression *expression)
{
    const Expression *a = expression->arguments[0], *b = expression->arguments[1];

    return (expression->operation == OP_EQUAL || expression->operation == OP_UNEQUAL) &&
           ((a->factor != NULL && b->label != NULL) || (a->label != NULL && b->factor != NULL));
}

/* Fails if an argument holds something that has a meaning only among terms. */
static Status
check_arithmetic(Job *job, const Expression *expression)
{
    if (expression->factor != NULL || tests_level(expression))
        return STATUS_SUCCESS;
    for (size_t i = 0; i < expression->argument_count; i++)
    {
        const Expression *argument = expression->arguments[i];

        if (argument->factor != NULL || argument->label != NULL)
            return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                                 "Use a factor as a term, as in zone * x, or test for one level, "
                                 "as in I(zone == \"wet\").",
                                 "%s is a %s, not a number, in the formula at position %zu",
                                 argument->text, argument->label != NULL ? "label" : "factor",
                                 argument->position);
        if (argument->operation == OP_COLON || argument->operation >= OP_OFFSET)
            return misplaced(job, argument, "The argument of a function is plain arithmetic.");
        TRY(check_arithmetic(job, argument));
    }
    return STATUS_SUCCESS;
}

static Status
add_variable(Job *job, Terms *terms, const Expression *variable, TermList *list)
{
    size_t number = 0;
    Term term = {0};

    if (variable == NULL)
        return job_allocation_failure(job);
    if (variable->label != NULL)
        return misplaced(job, variable, "A label is for comparing with a factor.");
    TRY(check_arithmetic(job, variable));
    while (number < terms->variable_count &&
           strcmp(terms->variables[number]->text, variable->text) != 0)
        number++;
    if (number == FORMULA_MAX_TERMS)
        return too_many_terms(job);
    if (number == terms->variable_count)
        terms->variables[terms->variable_count++] = variable;
    term_toggle(&term, number);
    return list_add(job, list, term);
}

Status
degree_of(Job *job, const Expression *call, size_t most, size_t *degree)
{
    const Expression *last = call->arguments[call->argument_count - 1];

    if (last->operation != OP_NUMBER || last->number != floor(last->number) || last->number < 1)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the degree at position %zu of the formula must be a whole number from 1 "
                        "to %zu, not %s",
                        last->position, most, last->text);
    if (last->number > most)
        return job_fail(job, STATUS_LIMIT_EXCEEDED, "the degree of %s exceeds the limit of %zu",
                        call->text, most);
    *degree = (size_t) last->number;
    return STATUS_SUCCESS;
}

static const Expression *
power_of(Job *job, const Expression *base, size_t exponent)
{
    if (base->operation != OP_NAME)
        base = expression_unary(job, OP_GROUP, base);
    if (exponent == 1)
        return base;
    return expression_binary(job, OP_POWER, base, expression_number(job, exponent));
}

const Expression *
power_product(Job *job, const Expression *a, size_t i, const Expression *b, size_t j)
{
    if (i + j == 1)
        return i == 1 ? a : b;
    if (i == 0 || j == 0)
        return power_of(job, i > 0 ? a : b, i + j);
    return expression_binary(job, OP_MULTIPLY, power_of(job, a, i), power_of(job, b, j));
}

static Status
collect_polynom(Job *job, Terms *terms, const Expression *call, TermList *list)
{
    size_t degree;

    TRY(degree_of(job, call, POLYNOM_MAX_DEGREE, &degree));
    for (size_t total = 1; total <= degree; total++)
        for (size_t j = 0; j <= (call->argument_count == 3 ? total : 0); j++)
        {
            const Expression *product =
                power_product(job, call->arguments[0], total - j, call->arguments[1], j);

            if (product != NULL && product->operation != OP_NAME)
                product = expression_unary(job, OP_AS_IS, product);
            TRY(add_variable(job, terms, product, list));
        }
    return STATUS_SUCCESS;
}

static Status
collect_offset(Job *job, Terms *terms, const Expression *call, Use use)
{
    TermList ignored = {0};
    size_t known = terms->variable_count;

    if (use != USE_ADDED)
        return misplaced(job, call, "An offset can only be added.");
    TRY(add_variable(job, terms, call, &ignored));
    if (terms->variable_count == known)
        return STATUS_SUCCESS; /* a repeated term counts once */
    return JOB_ASSIGN(job, terms->offset,
                      terms->offset == NULL ? call
                                            : expression_binary(job, OP_ADD, terms->offset, call));
}

/* ---- Operators ---- */

static Status
collect_power(Job *job, Terms *terms, const Expression *power, TermList *list)
{
    TermList base = {0};
    size_t degree;

    TRY(degree_of(job, power, POLYNOM_MAX_DEGREE, &degree));
    TRY(collect(job, terms, power->arguments[0], USE_CROSSED, &base));
    if (base.count == 1)
        job_warn(job, "For a power, write I(x^2).",
                 "%s in a formula crosses terms, so it is just %s", power->text,
                 power->arguments[0]->text);
    TRY(list_add_all(job, list, (Term){0}, &base));
    for (; degree > 1; degree--)
    {
        TermList lower = *list;

        *list = (TermList){0};
        TRY(list_add_products(job, list, &base, &lower));
    }
    return STATUS_SUCCESS;
}

/* a:b is the products, a*b is a + b + a:b, and a/b is a + (all of a):b. */
static Status
collect_crossing(Job *job, Terms *terms, const Expression *crossing, TermList *list)
{
    TermList left = {0}, right = {0};
    Term whole = {0};

    TRY(collect(job, terms, crossing->arguments[0], USE_CROSSED, &left));
    TRY(collect(job, terms, crossing->arguments[1], USE_CROSSED, &right));
    if (crossing->operation != OP_COLON)
        TRY(list_add_all(job, list, whole, &left));
    for (size_t i = 0; crossing->operation == OP_DIVIDE && i < left.count; i++)
        whole = term_product(whole, &left.terms[i]);
    if (crossing->operation != OP_COLON)
        TRY(list_add_all(job, list, whole, &right));
    if (crossing->operation != OP_DIVIDE)
        TRY(list_add_products(job, list, &left, &right));
    return STATUS_SUCCESS;
}

/* Plus and minus, with one argument or two. */
static Status
collect_sum(Job *job, Terms *terms, const Expression *sum, Use use, TermList *list)
{
    const Expression *last = sum->arguments[sum->argument_count - 1];
    bool removes = sum->operation == OP_SUBTRACT || sum->operation == OP_NEGATE;
    TermList right = {0};

    if (sum->argument_count == 2)
        TRY(collect(job, terms, sum->arguments[0], use, list));
    if (removes && use != USE_CROSSED)
        use = use == USE_ADDED ? USE_REMOVED : USE_ADDED;
    TRY(collect(job, terms, last, use, &right));
    if (!removes)
        return list_add_all(job, list, (Term){0}, &right);
    list_remove(list, &right);
    return STATUS_SUCCESS;
}

/* The list starts empty. */
static Status
collect(Job *job, Terms *terms, const Expression *expression, Use use, TermList *list)
{
    static const char wrap[] = "Put arithmetic and comparisons inside I(), as in I(2 * x > y).";

    switch (expression->operation)
    {
        case OP_NUMBER:
            if (expression->label != NULL)
                return misplaced(job, expression, "Names take backquotes, or no quotes.");
            if (use == USE_CROSSED || (expression->number != 0 && expression->number != 1))
                return misplaced(job, expression, wrap);
            terms->intercept = (expression->number == 1) == (use == USE_ADDED);
            return STATUS_SUCCESS;
        case OP_GROUP:
            return collect(job, terms, expression->arguments[0], use, list);
        case OP_PLUS:
        case OP_NEGATE:
        case OP_ADD:
        case OP_SUBTRACT:
            return collect_sum(job, terms, expression, use, list);
        case OP_COLON:
        case OP_MULTIPLY:
        case OP_DIVIDE:
            return collect_crossing(job, terms, expression, list);
        case OP_POWER:
            return collect_power(job, terms, expression, list);
        case OP_OFFSET:
            return collect_offset(job, terms, expression, use);
        case OP_POLYNOM:
            return collect_polynom(job, terms, expression, list);
        default:
            if (expression->logical && expression->operation != OP_AS_IS)
                return misplaced(job, expression, wrap);
            return add_variable(job, terms, expression, list);
    }
}

Status
terms_of_formula(Job *job, const Expression *formula, Terms *terms)
{
    TermList written = {0};

    *terms = (Terms){.intercept = true};
    TRY(collect(job, terms, formula, USE_ADDED, &written));
    for (size_t order = 1; terms->list.count < written.count; order++)
        for (size_t i = 0; i < written.count; i++)
            if (term_order(&written.terms[i]) == order)
                TRY(list_add(job, &terms->list, written.terms[i]));
    return STATUS_SUCCESS;
}
