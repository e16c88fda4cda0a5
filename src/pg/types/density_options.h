/* The options of a kernel estimate, as arguments. */
#ifndef PG_TYPES_DENSITY_OPTIONS_H
#define PG_TYPES_DENSITY_OPTIONS_H

#include "pg/runtime/call.h"

#include "core/intensity/density.h"

/* Without the weights, which come with the points. */
DensityOptions arg_density_options(Call *call);

#endif
