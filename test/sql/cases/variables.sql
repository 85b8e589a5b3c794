DECLARE floor = 2

DECLARE VARIABLE label STRING

SELECT id, label, session.floor, system.session.floor FROM range(4) WHERE id > floor
----
3 | NULL | 2 | 2

SELECT floor FROM VALUES (7) AS t(floor)
----
7

CREATE TEMP VIEW above AS SELECT id FROM range(5) WHERE id > floor

SET VAR floor = floor + 1.7, label = 12

SELECT floor, label, id FROM above
----
3 | 12 | 4

SET VAR (floor, label) = (SELECT max(id), 'top' FROM range(9))

SELECT floor, label
----
8 | top

SET VAR (floor) = (SELECT id FROM range(2))
---- error ROW_SUBQUERY_TOO_MANY_ROWS

SET VAR floor = 'high'
---- error CAST_INVALID_INPUT

SET VAR missing = 1
---- error UNRESOLVED_VARIABLE

DECLARE floor INT
---- error VARIABLE_ALREADY_EXISTS

SELECT floor
----
8

DECLARE OR REPLACE floor = named_struct('level', 3)

SELECT floor.level
----
3

DROP TEMPORARY VARIABLE label

SELECT label
---- error UNRESOLVED_COLUMN

DROP TEMPORARY VARIABLE label
---- error VARIABLE_NOT_FOUND
