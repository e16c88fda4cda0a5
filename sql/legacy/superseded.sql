-- Declarations of earlier releases, which users' views and dumps name.
-- Made by "scripts/release upgrade". Do not edit it.

CREATE FUNCTION pp_envelope_0_1_0(pattern pointpattern, statistic text DEFAULT 'L'::text, nsim integer DEFAULT 99, kind text DEFAULT 'pointwise'::text, null_model text DEFAULT 'auto'::text, model pp_model DEFAULT NULL::pp_model, patterns pointpattern[] DEFAULT NULL::pointpattern[], alpha float8 DEFAULT NULL::float8, rmax float8 DEFAULT NULL::float8, steps integer DEFAULT 512, r float8[] DEFAULT NULL::float8[], correction text DEFAULT 'best'::text, from_type text DEFAULT NULL::text, to_type text DEFAULT NULL::text, seed bigint DEFAULT NULL::bigint, bandwidth float8 DEFAULT NULL::float8, spacing float8 DEFAULT NULL::float8, intensity raster DEFAULT NULL::raster, sigma float8 DEFAULT NULL::float8, renormalise boolean DEFAULT NULL::boolean, pooled boolean DEFAULT NULL::boolean, test_function text DEFAULT NULL::text) RETURNS SETOF pp_band
    LANGUAGE c COST 100000 ROWS 513 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_envelope';
COMMENT ON FUNCTION pp_envelope_0_1_0(pattern pointpattern, statistic text, nsim integer, kind text, null_model text, model pp_model, patterns pointpattern[], alpha float8, rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text) IS
    'Internal: pp_envelope with fewer arguments, for views that use it.';

CREATE FUNCTION pp_envelope_test_0_1_0(pattern pointpattern, statistic text DEFAULT 'L'::text, nsim integer DEFAULT 99, test text DEFAULT 'auto'::text, null_model text DEFAULT 'auto'::text, model pp_model DEFAULT NULL::pp_model, patterns pointpattern[] DEFAULT NULL::pointpattern[], rmax float8 DEFAULT NULL::float8, steps integer DEFAULT 512, r float8[] DEFAULT NULL::float8[], correction text DEFAULT 'best'::text, from_type text DEFAULT NULL::text, to_type text DEFAULT NULL::text, seed bigint DEFAULT NULL::bigint, bandwidth float8 DEFAULT NULL::float8, spacing float8 DEFAULT NULL::float8, intensity raster DEFAULT NULL::raster, sigma float8 DEFAULT NULL::float8, renormalise boolean DEFAULT NULL::boolean, pooled boolean DEFAULT NULL::boolean, test_function text DEFAULT NULL::text) RETURNS SETOF pp_test
    LANGUAGE c COST 100000 ROWS 1 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_envelope_test';
COMMENT ON FUNCTION pp_envelope_test_0_1_0(pattern pointpattern, statistic text, nsim integer, test text, null_model text, model pp_model, patterns pointpattern[], rmax float8, steps integer, r float8[], correction text, from_type text, to_type text, seed bigint, bandwidth float8, spacing float8, intensity raster, sigma float8, renormalise boolean, pooled boolean, test_function text) IS
    'Internal: pp_envelope_test with fewer arguments, for views that use it.';

CREATE FUNCTION pp_mark_smooth_0_1_0(pattern pointpattern, sigma float8 DEFAULT NULL::float8, statistic text DEFAULT 'mean'::text, pixel_size float8 DEFAULT NULL::float8, align raster DEFAULT NULL::raster) RETURNS raster
    LANGUAGE c IMMUTABLE COST 1e+06 PARALLEL SAFE
    AS 'MODULE_PATHNAME', 'pp_mark_smooth';
COMMENT ON FUNCTION pp_mark_smooth_0_1_0(pattern pointpattern, sigma float8, statistic text, pixel_size float8, align raster) IS
    'Internal: pp_mark_smooth with fewer arguments, for views that use it.';

CREATE FUNCTION pp_relative_risk_0_1_0(pattern pointpattern, type text, control text DEFAULT NULL::text, sigma float8 DEFAULT NULL::float8, scale text DEFAULT 'probability'::text, nsim integer DEFAULT 0, seed bigint DEFAULT NULL::bigint, pixel_size float8 DEFAULT NULL::float8, align raster DEFAULT NULL::raster) RETURNS raster
    LANGUAGE c COST 1e+06 PARALLEL RESTRICTED
    AS 'MODULE_PATHNAME', 'pp_relative_risk';
COMMENT ON FUNCTION pp_relative_risk_0_1_0(pattern pointpattern, type text, control text, sigma float8, scale text, nsim integer, seed bigint, pixel_size float8, align raster) IS
    'Internal: pp_relative_risk with fewer arguments, for views that use it.';
