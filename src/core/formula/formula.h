/*
 * Model formulas: from R's right-hand side to the columns of the model, in R's order and spelling.
 *
 * A term is a product of variables. It gives one column, or several if it holds a factor or a
 * harmonic().
 */
#ifndef CORE_FORMULA_FORMULA_H
#define CORE_FORMULA_FORMULA_H

#include "core/formula/terms.h"

#define FORMULA_MAX_COLUMNS 4000

typedef struct Column
{
    const char *name;
    const Expression *value;
} Column;

typedef struct Formula
{
    const char *source; /* as it was written */
    const char *text;   /* as R prints it */
    size_t column_count;
    Column *columns;
    const Expression *offset; /* NULL if there is none */
    const Expression *whole;
} Formula;

Status formula_parse(Job *job, const char *source, Names *names, Formula *formula);

#endif
