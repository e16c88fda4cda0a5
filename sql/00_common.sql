\echo Use "CREATE EXTENSION pointpattern CASCADE" to load this file. \quit

-- The Makefile joins the numbered files of this folder, and then legacy/, into the extension's script.
-- scripts/manual makes docs/reference/ from the comments that they put on each object.
