#include "pg/types/markup.h"

#include "utils/builtins.h"

Datum
return_markup(Call *call, Status status, const Markup *out)
{
    call_check(call, status);
    return PointerGetDatum(cstring_to_text_with_len(out->data, (int) out->length));
}
