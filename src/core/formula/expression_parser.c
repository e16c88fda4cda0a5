/* Precedence climbing over R's operators. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numeric.h"
#include "core/base/words.h"
#include "core/formula/expression.h"

typedef struct Parser
{
    Job *job;
    Names *names;
    const char *next;
    size_t position; /* of `next` */
    int depth;
} Parser;

static Status parse_expression(Parser *parser, int precedence, const Expression **result);

/* These ignore the locale, so that a stored formula reads the same everywhere. */
static bool
is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static int
lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static size_t
name_length(const char *text)
{
    size_t length = 0;

    for (char c; (c = text[length]) != '\0'; length++)
        if (!(lower_case(c) >= 'a' && lower_case(c) <= 'z') && c != '_' && c != '.' &&
            (unsigned char) c < 0x80 && !(length > 0 && is_digit(c)))
            break;
    return length;
}

static bool
matches_in_any_case(const char *text, size_t length, const char *spelling)
{
    for (size_t i = 0; i < length; i++)
        if (lower_case(text[i]) != lower_case(spelling[i]))
            return false;
    return spelling[length] == '\0';
}

/* Also passes the spaces that follow. */
static void
advance(Parser *parser, size_t bytes)
{
    bytes += strspn(parser->next + bytes, " \t\r\n");
    for (; bytes > 0; bytes--)
        parser->position += (*parser->next++ & 0xC0) != 0x80;
}

static bool
accept(Parser *parser, const char *symbol)
{
    if (strncmp(parser->next, symbol, strlen(symbol)) != 0)
        return false;
    advance(parser, strlen(symbol));
    return true;
}

static Status
fail_expecting(const Parser *parser, const char *expected)
{
    const char *next = parser->next;
    size_t length = name_length(next);

    if (*next == '\0')
        return job_fail(parser->job, STATUS_SYNTAX_ERROR,
                        "syntax error in the formula at position %zu: expected %s, but it ends",
                        parser->position, expected);
    return job_fail_hint(parser->job, STATUS_SYNTAX_ERROR,
                         *next == '~'   ? "Give only the right-hand side, as in '~ x + y'."
                         : *next == '=' ? "Test for equality with ==, and name no arguments."
                                        : NULL,
                         "syntax error in the formula at position %zu: expected %s, not \"%.*s\"",
                         parser->position, expected, length > 0 ? (int) length : 1, next);
}

static Status
finish(const Parser *parser, const Expression *draft, const Expression **result)
{
    return JOB_ASSIGN(parser->job, *result, expression_finish(parser->job, *draft));
}

static Status
find_name(const Parser *parser, const char *text, size_t length, size_t *found)
{
    const Names *names = parser->names;
    char known[200] = "", hint[256];
    size_t matches = 0;

    for (size_t i = 0; i < names->count; i++)
        if (matches_in_any_case(text, length, names->items[i].spelling))
        {
            *found = i;
            matches++;
            if (strncmp(text, names->items[i].spelling, length) == 0)
                return STATUS_SUCCESS;
        }
    if (matches == 1)
        return STATUS_SUCCESS;
    for (size_t i = 0; i < names->count; i++)
        if (!names->items[i].unlisted)
            name_list_append(known, sizeof known, names->items[i].spelling);
    (void) snprintf(hint, sizeof hint, "The known names are %s.", known);
    return job_fail_hint(
        parser->job, STATUS_UNKNOWN_NAME, hint, "%s name \"%.*s\" in the formula at position %zu",
        matches > 0 ? "ambiguous" : "unknown", (int) length, text, parser->position);
}

/* The name takes up `length` bytes, and a backquote on each side if it is quoted. */
static Status
parse_name(Parser *parser, size_t length, bool quoted, Expression *draft)
{
    draft->operation = OP_NAME;
    TRY(find_name(parser, parser->next + quoted, length, &draft->name));
    advance(parser, length + (quoted ? 2 : 0));

    FormulaName *name = &parser->names->items[draft->name];
    const char *spelling = name->spelling;

    name->used = true;
    draft->factor = name->factor;
    draft->uses_place = name->smooth;
    if (spelling[name_length(spelling)] != '\0')
        spelling = text_of(parser->job, "`%s`", spelling);
    return JOB_ASSIGN(parser->job, draft->text, spelling);
}

/* What follows an opening parenthesis. */
static Status
parse_arguments(Parser *parser, Expression *draft)
{
    const Notation *notation = &notations[draft->operation];

    do
        TRY(parse_expression(parser, 0, &draft->arguments[draft->argument_count++]));
    while (draft->argument_count < notation->most_arguments && accept(parser, ","));
    if (draft->argument_count < notation->least_arguments)
        return fail_expecting(parser, "a further argument");
    return accept(parser, ")") ? STATUS_SUCCESS : fail_expecting(parser, "\")\"");
}

static Status
parse_call(Parser *parser, size_t length, Expression *draft)
{
    for (draft->operation = OP_AS_IS; draft->operation < OP_COUNT; draft->operation++)
        if (matches_in_any_case(parser->next, length, notations[draft->operation].symbol))
        {
            advance(parser, length);
            advance(parser, 1);
            return parse_arguments(parser, draft);
        }
    return job_fail_hint(parser->job, STATUS_UNKNOWN_NAME,
                         "The functions are I, log, exp, sqrt, abs, offset, polynom and harmonic.",
                         "unknown function \"%.*s\" in the formula at position %zu", (int) length,
                         parser->next, parser->position);
}

static Status
parse_number(Parser *parser, Expression *draft)
{
    char *end;

    draft->operation = OP_NUMBER;
    draft->number = strtod(parser->next, &end);
    if (!isfinite(draft->number))
        return job_fail(parser->job, STATUS_INVALID_ARGUMENT,
                        "the number at position %zu of the formula is too large", parser->position);
    advance(parser, (size_t) (end - parser->next));
    return STATUS_SUCCESS;
}

static Status
parse_label(Parser *parser, Expression *draft)
{
    const char *end = strchr(parser->next + 1, parser->next[0]);

    if (end == NULL)
        return job_fail(parser->job, STATUS_SYNTAX_ERROR,
                        "syntax error in the formula at position %zu: the quote is not closed",
                        parser->position);

    int length = (int) (end - parser->next) - 1;

    draft->operation = OP_NUMBER;
    draft->number = NAN; /* until it meets its factor */
    TRY(JOB_ASSIGN(parser->job, draft->label,
                   text_of(parser->job, "%.*s", length, parser->next + 1)));
    advance(parser, (size_t) length + 2);
    return STATUS_SUCCESS;
}

/* If that side of a comparison is a label and the other a factor, finds the label's level. */
static Status
resolve_label(const Parser *parser, Expression *comparison, size_t side)
{
    Expression label = *comparison->arguments[side];
    const Expression *other = comparison->arguments[1 - side];
    char known[200] = "", hint[256];

    if (label.label == NULL || other->factor == NULL)
        return STATUS_SUCCESS;

    const Labels *levels = &other->factor->labels;

    label.number = find_label(levels, label.label);
    if (label.number != NO_TYPE)
        return finish(parser, &label, &comparison->arguments[side]);
    for (size_t i = 0; i < size_min(levels->count, sizeof known); i++)
        name_list_append(known, sizeof known, levels->names[i]);
    (void) snprintf(hint, sizeof hint, "Its levels are %s.", known);
    return job_fail_hint(parser->job, STATUS_UNKNOWN_NAME, hint,
                         "%s has no level %s, in the formula at position %zu", other->text,
                         label.text, label.position);
}

static Status
parse_operand(Parser *parser, Expression *draft)
{
    const char *next = parser->next;
    size_t length = name_length(next);

    if (is_digit(next[0]) || (next[0] == '.' && is_digit(next[1])))
        return parse_number(parser, draft);
    if (length > 0 && next[length + strspn(next + length, " \t\r\n")] == '(')
        return parse_call(parser, length, draft);
    if (length > 0)
        return parse_name(parser, length, false, draft);
    if (next[0] == '"' || next[0] == '\'')
        return parse_label(parser, draft);
    if (next[0] == '`' && strchr(next + 1, '`') != NULL)
        return parse_name(parser, strcspn(next + 1, "`"), true, draft);
    draft->operation = OP_GROUP;
    if (accept(parser, "("))
        return parse_arguments(parser, draft);
    for (draft->operation = OP_PLUS; draft->operation <= OP_NOT; draft->operation++)
        if (accept(parser, notations[draft->operation].symbol))
            return parse_expression(parser, notations[draft->operation].precedence,
                                    &draft->arguments[draft->argument_count++]);
    return fail_expecting(parser, "a name, a number or \"(\"");
}

/* Takes the next operator if it binds more tightly than `precedence`. */
static bool
accept_operator(Parser *parser, int precedence, Operation *operation)
{
    *operation = OP_POWER;
    if (accept(parser, "**"))
        return true;
    for (*operation = OP_OR; *operation <= OP_POWER; ++*operation)
        if (notations[*operation].precedence > precedence &&
            accept(parser, notations[*operation].symbol))
            return true;
    return false;
}

static Status
parse_expression(Parser *parser, int precedence, const Expression **result)
{
    Expression draft = {.position = parser->position};
    Operation operation;
    bool compared = false;

    if (++parser->depth > FORMULA_MAX_DEPTH)
        return job_fail(parser->job, STATUS_LIMIT_EXCEEDED,
                        "the formula nests more than %d deep at position %zu", FORMULA_MAX_DEPTH,
                        parser->position);
    TRY(parse_operand(parser, &draft));
    TRY(finish(parser, &draft, result));
    for (size_t at = parser->position; accept_operator(parser, precedence, &operation);
         at = parser->position)
    {
        draft = (Expression){.operation = operation, .argument_count = 2, .arguments = {*result}};
        if (compared && expression_compares(&draft))
            return job_fail_hint(parser->job, STATUS_SYNTAX_ERROR, "Write a < x & x < b.",
                                 "syntax error in the formula at position %zu: comparisons cannot "
                                 "be chained",
                                 at);
        compared = expression_compares(&draft);

        /* Only powers group from the right. */
        TRY(parse_expression(parser, notations[operation].precedence - (operation == OP_POWER),
                             &draft.arguments[1]));
        for (size_t side = 0; compared && side < 2; side++)
            TRY(resolve_label(parser, &draft, side));
        TRY(finish(parser, &draft, result));
    }
    parser->depth--;
    return STATUS_SUCCESS;
}

Status
expression_parse(Job *job, const char *text, Names *names, const Expression **expression)
{
    Parser parser = {.job = job, .names = names, .next = text, .position = 1};

    if (strlen(text) > FORMULA_MAX_BYTES)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "a formula of %zu bytes exceeds the limit of %d", strlen(text),
                        FORMULA_MAX_BYTES);
    advance(&parser, 0);
    (void) accept(&parser, "~");

    /* Otherwise the response of "trees ~ x" would be called an unknown name. */
    if (name_length(parser.next) > 0)
    {
        Parser ahead = parser;

        advance(&ahead, name_length(ahead.next));
        if (*ahead.next == '~')
            return fail_expecting(&ahead, "an operator");
    }
    TRY(parse_expression(&parser, 0, expression));
    return *parser.next == '\0' ? STATUS_SUCCESS : fail_expecting(&parser, "an operator");
}
