/* Patterns as arguments and results. */
#ifndef PG_TYPES_PATTERN_H
#define PG_TYPES_PATTERN_H

#include "pg/runtime/rows.h"

#include "core/base/bytes.h"
#include "core/pattern/ripley_rasson.h"

/* These refuse a three-dimensional pattern. */
const Pattern *pattern_from_datum(Call *call, Datum value);

/* NULL for NULL. */
const Pattern *arg_pattern(Call *call, const char *name);

/* The same, for the functions that handle three dimensions too. */
const Pattern *arg_any_pattern(Call *call, const char *name);

/* The points of the argument `pattern` that have marks. False for NULL. */
bool arg_marked_pattern(Call *call, Pattern *marked);

Datum return_pattern(const Pattern *pattern);

/* Raises the error, or returns the pattern that the call with this status made. */
Datum return_generated(Call *call, Status status, const Pattern *pattern);

/* Those of its points that are in the region, whose plane may be another. */
Pattern pattern_in_region(Call *call, const Pattern *pattern, const Region *region);

/* The pattern of given points, with a warning if any are outside the region. */
Pattern pattern_of_points(Call *call, const Region *region, const Points *points,
                          const Labels *labels);
Datum return_pattern_of(Call *call, const Region *region, const Points *points,
                        const Labels *labels);

/* The full check of a pattern that came from outside, alone or inside another value. */
void verify_pattern(Call *call, const Pattern *pattern);
void verify_region(Call *call, const Region *region);

/* The geometry of the region that lies at this place in a stored value, fetching no more. */
Datum stored_outline(Call *call, Datum value, size_t offset, size_t length);

/* Ripley and Rasson's estimate from points in the user's coordinates; 0 if they span no area. */
Datum estimate_region(Call *call, int32 srid, const Points *given, EstimateShape kind);

/* Writes the two columns id and geom. */
void row_id_and_point(Rows *rows, const Pattern *pattern, size_t i);

#endif
