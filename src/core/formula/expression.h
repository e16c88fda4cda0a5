/* Expressions in R's syntax: parsed, spelled as R prints them, and evaluated at many places. */
#ifndef CORE_FORMULA_EXPRESSION_H
#define CORE_FORMULA_EXPRESSION_H

#include "core/pattern/labels.h"

#define FORMULA_MAX_BYTES 4000
#define FORMULA_MAX_DEPTH 50

/* Places are worked on this many at a time, each quantity in a row of its own. */
#define BATCH_SIZE 256
typedef double BatchRow[BATCH_SIZE];

/* The names that an expression may use are numbered, these three first. */
enum
{
    NAME_X,
    NAME_Y,
    NAME_TYPE,
    NAME_FIRST_COVARIATE
};

/* A quantity whose value is the position of a label. */
typedef struct FactorLevels
{
    Labels labels;
    const bool *empty; /* for each level: it occurs nowhere */
} FactorLevels;

typedef struct FormulaName
{
    const char *spelling;
    const FactorLevels *factor; /* NULL for a number */
    bool smooth;                /* it varies continuously with the place */
    bool unlisted;              /* messages do not suggest it */
    bool used;                  /* set by the parser */
} FormulaName;

typedef struct Names
{
    size_t count;
    FormulaName *items;
} Names;

typedef enum Operation
{
    OP_NUMBER,
    OP_NAME,
    OP_GROUP, /* parentheses */
    OP_PLUS,
    OP_NEGATE,
    OP_NOT,
    OP_OR,
    OP_AND,
    OP_AT_MOST,
    OP_AT_LEAST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_GREATER,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_COLON,
    OP_POWER,
    OP_AS_IS,
    OP_LOG,
    OP_EXP,
    OP_SQRT,
    OP_ABS,
    OP_OFFSET,
    OP_POLYNOM,
    OP_HARMONIC,
    OP_COUNT
} Operation;

/* How an operation is written. */
typedef struct Notation
{
    const char *symbol;
    const char *before, *between, *after; /* the arguments, when it is printed */
    int precedence;                       /* of an operator */
    size_t least_arguments, most_arguments;
} Notation;

extern const Notation notations[OP_COUNT];

typedef struct Expression
{
    Operation operation;
    double number;
    const char *label; /* of a number that was written as a factor's level, in quotes */
    size_t name;
    const FactorLevels *factor; /* of such a name, also within parentheses or I() */
    size_t argument_count;
    const struct Expression *arguments[3];

    size_t position;  /* in the formula, in characters from 1 */
    const char *text; /* expressions with the same text are the same */
    bool logical;     /* its values are 0 and 1 */
    bool uses_place;  /* a smooth name occurs in it */
    bool uses_type;
    bool constant;       /* no name at all does */
    size_t scratch_rows; /* that its evaluation needs */
} Expression;

/* A name matches exactly, or else in any case if only one does. The text may begin with "~". */
Status expression_parse(Job *job, const char *text, Names *names, const Expression **expression);

/*
 * These give NULL, with the error recorded, on failure or if an argument is NULL, so calls nest.
 * expression_finish takes the fields above `text`, and of a name its text and uses_place.
 */
const Expression *expression_finish(Job *job, Expression draft);
const Expression *expression_number(Job *job, double number);
const Expression *expression_unary(Job *job, Operation operation, const Expression *a);
const Expression *expression_binary(Job *job, Operation operation, const Expression *a,
                                    const Expression *b);

/* Like sprintf, into the job's memory. */
const char *text_of(Job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline bool
expression_compares(const Expression *expression)
{
    return expression->operation >= OP_AT_MOST && expression->operation <= OP_GREATER;
}

/* Without the parentheses and I() around it. */
const Expression *expression_unwrapped(const Expression *expression);

/*
 * `names` has a row for each name. The result goes to rows[0], and the scratch rows follow it.
 * What is undefined is NaN, and log(0) is minus infinity.
 */
void expression_evaluate(const Expression *expression, BatchRow *names, size_t count,
                         BatchRow *rows);

/* The value of a constant expression. */
Status expression_value(Job *job, const Expression *expression, double *value);

#endif
