CREATE TEMP VIEW boats AS SELECT 1 AS len_m, 2 AS len_ft, 3 AS crew

DECLARE fleet = 'boats'

SELECT IDENTIFIER(lower('CREW')), IDENTIFIER('a' || 'bs')(-1) FROM IDENTIFIER(fleet)
----
3 | 1

SELECT IDENTIFIER(1)
---- error NOT_A_CONSTANT_STRING

SELECT mask('Ab1-', digitChar => 'd', upperChar => 'U'), mask(str => 'Ab')
----
Uxd- | Xx

SELECT * FROM explode(collection => array(1, 2))
----
1
2

SELECT mask(lowerChar => 'q', 'Ab')
---- error UNEXPECTED_POSITIONAL_ARGUMENT

SELECT mask('Ab', str => 'q')
---- error DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT

SELECT mask('Ab', other => 'q')
---- error UNRECOGNIZED_PARAMETER_NAME

SELECT mask(lowerChar => 'q')
---- error REQUIRED_PARAMETER_NOT_FOUND

SELECT upper(input => 'q')
---- error NAMED_PARAMETERS_NOT_SUPPORTED

SET spark.sql.parser.quotedRegexColumnNames=true

SELECT `len_.*`, boats.`c.*` FROM boats WHERE `crew` = 3
----
1 | 2 | 3

SET spark.sql.parser.quotedRegexColumnNames=false

CREATE VIEW whereabouts AS SELECT current_database() AS place

CREATE DATABASE marina

USE marina

SELECT current_database(), place FROM default.whereabouts
----
marina | marina

USE default
