-- Equality of stored values, for =, GROUP BY, DISTINCT and indexes.

-- Values are compared by their bytes. The order means nothing, but it is fixed.
DO $$
DECLARE
    type text;
    operator record;
BEGIN
    FOREACH type IN ARRAY ARRAY[
        'pointpattern', 'pp_model', 'pp_covariate', 'pp_interaction', 'pp_covariance_model', 'pp_partial'
    ] LOOP
        FOR operator IN VALUES
            ('eq', '=', '=', '<>', 'eq', ', HASHES, MERGES'), ('ne', '<>', '<>', '=', 'neq', ''),
            ('lt', '<', '>', '>=', 'scalarlt', ''), ('le', '<=', '>=', '>', 'scalarle', ''),
            ('gt', '>', '<', '<=', 'scalargt', ''), ('ge', '>=', '<=', '<', 'scalarge', '')
        LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION pp_stored_%2$s(%1$s, %1$s) RETURNS boolean
                    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
                COMMENT ON FUNCTION pp_stored_%2$s(%1$s, %1$s) IS 'Internal: the operator %3$s.';
                CREATE OPERATOR %3$s (
                    LEFTARG = %1$s, RIGHTARG = %1$s, FUNCTION = pp_stored_%2$s,
                    COMMUTATOR = %4$s, NEGATOR = %5$s, RESTRICT = %6$ssel, JOIN = %6$sjoinsel%7$s
                );
            $sql$, type, operator.column1, operator.column2, operator.column3, operator.column4,
                   operator.column5, operator.column6);
        END LOOP;
        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION pp_stored_compare(%1$s, %1$s) RETURNS int
                AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
            CREATE FUNCTION pp_stored_hash(%1$s) RETURNS int
                AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
            COMMENT ON FUNCTION pp_stored_compare(%1$s, %1$s) IS 'Internal: part of %1$s_ops.';
            COMMENT ON FUNCTION pp_stored_hash(%1$s) IS 'Internal: part of %1$s_ops.';
            CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$s USING btree AS
                OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
                FUNCTION 1 pp_stored_compare(%1$s, %1$s);
            CREATE OPERATOR CLASS %1$s_ops DEFAULT FOR TYPE %1$s USING hash AS
                OPERATOR 1 =, FUNCTION 1 pp_stored_hash(%1$s);
        $sql$, type);
    END LOOP;
END
$$;
