/*
 * Partials as arguments and results, and the aggregates that make them. Such an aggregate has
 * STYPE = pp_partial and COMBINEFUNC = pp_partial_combine, and its transition function takes
 *
 *     (state pp_partial, geom geometry, region geometry [, tile geometry], settings...)
 *
 * with one argument, of a type that is passed by value, for each setting of the kind:
 *
 *     FMGR_FUNCTION(pp_example_partial_add)
 *     {
 *         return partial_add_row(fcinfo, &example_kind, read_example_settings);
 *     }
 *
 * A statistic that needs all its points at once has a kind that only collects them, and a final
 * function that reads that with arg_partial and returns a partial of another kind.
 */
#ifndef PG_TYPES_PARTIAL_H
#define PG_TYPES_PARTIAL_H

#include "pg/runtime/call.h"

#include "core/partial/partial.h"

/* From the transition function's arguments, which it checks. */
typedef void (*SettingsReader)(Call *call, double *settings);

Datum partial_add_row(FunctionCallInfo fcinfo, const PartialKind *kind, SettingsReader read);

/* With its region indexed; NULL for NULL. Any other kind is an error. */
const Partial *arg_partial(Call *call, const char *name, const PartialKind *kind);

/* The argument `partial`, to read a result from: warns of the points outside the region. */
const Partial *arg_partial_for_result(Call *call, const PartialKind *kind);

Datum return_partial(const Partial *partial);

#endif
