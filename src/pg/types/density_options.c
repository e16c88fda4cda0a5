#include "pg/types/density_options.h"

DensityOptions
arg_density_options(Call *call)
{
    return (DensityOptions){
        .kernel = arg_word(call, "kernel", kernel_words, KERNEL_GAUSSIAN),
        .sigma = arg_positive(call, "sigma", NAN),
        .sigma_y = arg_declared(call, "sigma_y") ? arg_positive(call, "sigma_y", NAN) : NAN,
        .edge = arg_word(call, "edge", density_edge_words, EDGE_UNIFORM),
    };
}
