/* Patterns as arguments and results. */
#ifndef PG_PATTERN_H
#define PG_PATTERN_H

#include "pg/rows.h"

#include "core/base/bytes.h"
#include "core/pattern/pattern.h"

const Pattern *pattern_from_datum(Call *call, Datum value);

/* NULL for NULL. */
const Pattern *arg_pattern(Call *call, const char *name);

Datum return_pattern(const Pattern *pattern);

/* Builds and returns the pattern of the points in the region, with a warning if any are not. */
Datum return_pattern_of(Call *call, const Region *region, const Points *points,
                        const Labels *labels);

/* The full check of a pattern that came from outside, alone or inside another value. */
void verify_pattern(Call *call, const Pattern *pattern);

/* Writes the two columns id and geom. */
void row_id_and_point(Rows *rows, const Pattern *pattern, size_t i);

#endif
