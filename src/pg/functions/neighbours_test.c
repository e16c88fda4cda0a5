/* The test of the mean nearest-neighbour distance. */
#include "pg/types/pattern.h"

#include "core/testing/clark_evans.h"
#include "pg/runtime/test_result.h"

SQL_FUNCTION(pp_nn_test)
{
    Alternative alternative = arg_alternative(call);
    MonteCarlo simulations = arg_optional_simulations(call, "pp_nn_test");
    const Pattern *pattern = arg_pattern(call, "pattern");
    TestResult result;

    if (pattern == NULL)
        return return_test_of_null(call, clark_evans_blank(alternative), "pattern");
    call_check(call, clark_evans_test(call->job, pattern, alternative, &simulations, &result));
    return return_test(call, &result);
}
