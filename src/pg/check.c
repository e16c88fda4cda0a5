/* Checking and cleaning a pattern. */
#include "pg/pattern.h"

SQL_FUNCTION(pp_deduplicate)
{
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    Pattern result;

    if (pattern == NULL)
        return return_null(call);
    call_check(call, pattern_deduplicate(call->job, pattern, &result));
    return return_pattern(&result);
}
