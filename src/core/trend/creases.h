/*
 * Creases: the curves along which a formula in x and y jumps, bends or blows up. Each is where some
 * expression is zero: the difference of a comparison's sides, the argument of abs, sqrt or log, a
 * divisor, the base of a fractional power.
 */
#ifndef CORE_TREND_CREASES_H
#define CORE_TREND_CREASES_H

#include "core/trend/trend.h"

typedef struct Creases
{
    size_t count;
    const Expression **zeros; /* inner ones first */
    bool singular;            /* the slope can be infinite at some */
    bool infinite;            /* so can the value */
} Creases;

Status creases_of_trend(Job *job, const Trend *trend, Creases *creases);

/*
 * Merges in where the line meets a crease, and where such an expression turns, which keeps two
 * meetings from hiding in one piece. The batch is used as scratch.
 */
Status creases_cut(Job *job, const Trend *trend, const Creases *creases, const ScanLine *line,
                   Batch *batch, Cuts *cuts);

#endif
