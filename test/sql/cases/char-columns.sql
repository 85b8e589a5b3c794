CREATE TABLE codes (code CHAR(4), note VARCHAR(3), bay CHAR(2)) USING parquet PARTITIONED BY (bay)

INSERT INTO codes VALUES ('a', 'b     ', 'n'), ('é', NULL, 'nn')

INSERT INTO codes VALUES ('abcde', 'b', 'n')
---- error EXCEED_LIMIT_LENGTH

INSERT INTO codes VALUES ('a', 1234, 'n')
---- error EXCEED_LIMIT_LENGTH

INSERT INTO codes PARTITION (bay = 'far') VALUES ('a', 'b')
---- error EXCEED_LIMIT_LENGTH

SELECT concat(code, '.'), concat(note, '.'), length(bay), code = 'a', code = 'a      ', code IN ('a', 'b'), code LIKE 'a', code > bay FROM codes
----
a   . | b  . | 2 | true | true | true | false | false
é   . | NULL | 2 | false | false | false | false | true

SELECT count(*) FROM (SELECT code AS renamed FROM codes) WHERE renamed = 'a'
----
1

SELECT count(*) FROM codes WHERE code BETWEEN 'a' AND 'a'
----
0

CREATE TABLE copies USING parquet AS SELECT code FROM codes

SELECT length(code), CASE code WHEN 'a' THEN 1 ELSE 0 END FROM copies
----
4 | 0
4 | 1

SELECT CAST('abc' AS CHAR(2)), length(CAST('a' AS CHAR(3)))
----
abc | 1

SELECT count(*) FROM codes WHERE bay = 'n'
----
1
