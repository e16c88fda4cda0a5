/* The options of a kernel estimate, as arguments. */
#ifndef PG_FUNCTIONS_INTENSITY_H
#define PG_FUNCTIONS_INTENSITY_H

#include "pg/runtime/call.h"

#include "core/intensity/density.h"

/* Without the weights, which come with the points. */
DensityOptions arg_density_options(Call *call);

#endif
