#include "core/formula/expression.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numeric.h"

const Notation notations[OP_COUNT] = {
    [OP_GROUP] = {"(", "(", "", ")", 0, 1, 1},
    [OP_PLUS] = {"+", "+", "", "", 8, 1, 1},
    [OP_NEGATE] = {"-", "-", "", "", 8, 1, 1},
    [OP_NOT] = {"!", "!", "", "", 3, 1, 1},
    [OP_OR] = {"|", "", " | ", "", 1, 2, 2},
    [OP_AND] = {"&", "", " & ", "", 2, 2, 2},
    [OP_AT_MOST] = {"<=", "", " <= ", "", 4, 2, 2},
    [OP_AT_LEAST] = {">=", "", " >= ", "", 4, 2, 2},
    [OP_EQUAL] = {"==", "", " == ", "", 4, 2, 2},
    [OP_UNEQUAL] = {"!=", "", " != ", "", 4, 2, 2},
    [OP_LESS] = {"<", "", " < ", "", 4, 2, 2},
    [OP_GREATER] = {">", "", " > ", "", 4, 2, 2},
    [OP_ADD] = {"+", "", " + ", "", 5, 2, 2},
    [OP_SUBTRACT] = {"-", "", " - ", "", 5, 2, 2},
    [OP_MULTIPLY] = {"*", "", " * ", "", 6, 2, 2},
    [OP_DIVIDE] = {"/", "", "/", "", 6, 2, 2},
    [OP_COLON] = {":", "", ":", "", 7, 2, 2},
    [OP_POWER] = {"^", "", "^", "", 9, 2, 2},
    [OP_AS_IS] = {"I", "I(", "", ")", 0, 1, 1},
    [OP_LOG] = {"log", "log(", "", ")", 0, 1, 1},
    [OP_EXP] = {"exp", "exp(", "", ")", 0, 1, 1},
    [OP_SQRT] = {"sqrt", "sqrt(", "", ")", 0, 1, 1},
    [OP_ABS] = {"abs", "abs(", "", ")", 0, 1, 1},
    [OP_OFFSET] = {"offset", "offset(", "", ")", 0, 1, 1},
    [OP_POLYNOM] = {"polynom", "polynom(", ", ", ")", 0, 2, 3},
    [OP_HARMONIC] = {"harmonic", "harmonic(", ", ", ")", 0, 3, 3},
};

/* ---- Building and spelling ---- */

const char *
text_of(Job *job, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the line above starts the list */
    size_t size = (size_t) vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = job_allocate(job, size, 1);

    va_start(arguments, format);
    if (text != NULL)
        /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): as above */
        (void) vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

/* The fewest digits, up to 15, in fixed notation unless the scientific one is shorter. */
static const char *
number_text(Job *job, double number)
{
    char scientific[32];
    int decimals = 14;

    (void) snprintf(scientific, sizeof scientific, "%.14e", number);

    int exponent = (int) strtol(scientific + decimals + 3, NULL, 10);

    while (decimals > 0 && scientific[decimals + 1] == '0')
        decimals--;

    int fixed_decimals = decimals > exponent ? decimals - exponent : 0;

    if (snprintf(NULL, 0, "%.*f", fixed_decimals, number) <=
        snprintf(NULL, 0, "%.*e", decimals, number))
        return text_of(job, "%.*f", fixed_decimals, number);
    return text_of(job, "%.*e", decimals, number);
}

static const char *
operation_text(Job *job, const Expression *draft)
{
    const Notation *notation = &notations[draft->operation];
    size_t count = draft->argument_count;

    return text_of(job, "%s%s%s%s%s%s%s", notation->before, draft->arguments[0]->text,
                   count > 1 ? notation->between : "", count > 1 ? draft->arguments[1]->text : "",
                   count > 2 ? notation->between : "", count > 2 ? draft->arguments[2]->text : "",
                   notation->after);
}

const Expression *
expression_finish(Job *job, Expression draft)
{
    draft.constant = draft.operation != OP_NAME;
    draft.uses_place &= draft.operation == OP_NAME;
    draft.uses_type = draft.operation == OP_NAME && draft.name == NAME_TYPE;
    for (size_t i = 0; i < draft.argument_count; i++)
    {
        const Expression *argument = draft.arguments[i];

        if (argument == NULL)
            return NULL;
        draft.constant &= argument->constant;
        draft.uses_place |= argument->uses_place;
        draft.uses_type |= argument->uses_type;
        draft.scratch_rows = size_max(draft.scratch_rows, argument->scratch_rows + i);
        if (draft.position == 0)
            draft.position = argument->position;
    }

    Operation inner = expression_unwrapped(&draft)->operation;

    draft.logical = inner >= OP_NOT && inner <= OP_GREATER;
    draft.factor = expression_unwrapped(&draft)->factor;
    if (draft.label != NULL)
        draft.text = text_of(job, "\"%s\"", draft.label);
    else if (draft.operation == OP_NUMBER)
        draft.text = number_text(job, draft.number);
    else if (draft.argument_count > 0)
        draft.text = operation_text(job, &draft);

    Expression *expression = draft.text != NULL ? job_allocate(job, 1, sizeof draft) : NULL;

    if (expression != NULL)
        *expression = draft;
    return expression;
}

const Expression *
expression_number(Job *job, double number)
{
    return expression_finish(job, (Expression){.operation = OP_NUMBER, .number = number});
}

const Expression *
expression_unary(Job *job, Operation operation, const Expression *a)
{
    return expression_finish(
        job, (Expression){.operation = operation, .argument_count = 1, .arguments = {a}});
}

const Expression *
expression_binary(Job *job, Operation operation, const Expression *a, const Expression *b)
{
    return expression_finish(
        job, (Expression){.operation = operation, .argument_count = 2, .arguments = {a, b}});
}

const Expression *
expression_unwrapped(const Expression *expression)
{
    while (expression->argument_count == 1 &&
           (expression->operation == OP_GROUP || expression->operation == OP_AS_IS))
        expression = expression->arguments[0];
    return expression;
}

/* ---- Evaluating ---- */

#define EACH(formula)                                                                              \
    for (size_t i = 0; i < count; i++)                                                             \
        a[i] = (formula);                                                                          \
    break

#define EACH_TEST(test) EACH(isunordered(a[i], b[i]) ? NAN : (double) (test))

static void
apply_unary(Operation operation, double *a, size_t count)
{
    switch (operation)
    {
        case OP_NEGATE:
            EACH(-a[i]);
        case OP_NOT:
            EACH(isnan(a[i]) ? NAN : (double) (a[i] == 0));
        case OP_LOG:
            EACH(log(a[i]));
        case OP_EXP:
            EACH(exp(a[i]));
        case OP_SQRT:
            EACH(sqrt(a[i]));
        case OP_ABS:
            EACH(fabs(a[i]));
        default:
            break;
    }
}

static void
apply_binary(Operation operation, double *restrict a, const double *restrict b, size_t count)
{
    switch (operation)
    {
        case OP_OR:
            EACH_TEST(a[i] != 0 || b[i] != 0);
        case OP_AND:
            EACH_TEST(a[i] != 0 && b[i] != 0);
        case OP_AT_MOST:
            EACH_TEST(a[i] <= b[i]);
        case OP_AT_LEAST:
            EACH_TEST(a[i] >= b[i]);
        case OP_EQUAL:
            EACH_TEST(a[i] == b[i]);
        case OP_UNEQUAL:
            EACH_TEST(a[i] != b[i]);
        case OP_LESS:
            EACH_TEST(a[i] < b[i]);
        case OP_GREATER:
            EACH_TEST(a[i] > b[i]);
        case OP_ADD:
            EACH(a[i] + b[i]);
        case OP_SUBTRACT:
            EACH(a[i] - b[i]);
        case OP_MULTIPLY:
            EACH(a[i] * b[i]);
        case OP_DIVIDE:
            EACH(a[i] / b[i]);
        case OP_POWER:
            EACH(b[i] == 2 ? square(a[i]) : pow(a[i], b[i]));
        default:
            break;
    }
}

void
expression_evaluate(const Expression *expression, BatchRow *names, size_t count, BatchRow *rows)
{
    if (expression->operation == OP_NUMBER)
        fill_doubles(rows[0], count, expression->number);
    else if (expression->operation == OP_NAME)
        memcpy(rows[0], names[expression->name], count * sizeof(double));
    for (size_t i = 0; i < expression->argument_count; i++)
        expression_evaluate(expression->arguments[i], names, count, rows + i);
    if (expression->argument_count == 1)
        apply_unary(expression->operation, rows[0], count);
    else if (expression->argument_count == 2)
        apply_binary(expression->operation, rows[0], rows[1], count);
}

Status
expression_value(Job *job, const Expression *expression, double *value)
{
    BatchRow *rows;

    TRY(ALLOCATE(job, rows, 1 + expression->scratch_rows));
    expression_evaluate(expression, rows, 1, rows);
    *value = rows[0][0];
    job_free(job, rows);
    return STATUS_SUCCESS;
}
