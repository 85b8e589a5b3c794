CREATE TABLE boats (id INT, name STRING COMMENT 'as painted', length DECIMAL(4,1)) USING parquet

SELECT * FROM boats
----

INSERT INTO boats VALUES (1, 'Tern', 9.25), (2, 'Skua', 12)

INSERT INTO boats (name, id) VALUES ('Auk', 3.9)

INSERT INTO boats BY NAME SELECT 77 AS name, 4L AS ID

INSERT INTO boats VALUES (5, DEFAULT, NULL)

SELECT * FROM boats
----
1 | Tern | 9.3
2 | Skua | 12.0
3 | Auk | NULL
4 | 77 | NULL
5 | NULL | NULL

SELECT default.boats.id, spark_catalog.default.boats.name FROM spark_catalog.default.boats WHERE boats.id = 1
----
1 | Tern

INSERT INTO boats VALUES ('6', 'Gull', 1)
---- error INCOMPATIBLE_DATA_FOR_TABLE

INSERT INTO boats VALUES (6, 'Gull')
---- error INSERT_COLUMN_ARITY_MISMATCH

INSERT INTO boats VALUES (6, 'Gull', 1, 2)
---- error INSERT_COLUMN_ARITY_MISMATCH

INSERT INTO boats (id, id) VALUES (6, 7)
---- error COLUMN_ALREADY_EXISTS

INSERT INTO boats (id, beam) VALUES (6, 7)
---- error UNRESOLVED_COLUMN

INSERT INTO boats BY NAME SELECT 1 AS beam
---- error INCOMPATIBLE_DATA_FOR_TABLE

INSERT INTO boats VALUES (3000000000, 'Gull', 1)
---- error CAST_OVERFLOW_IN_TABLE_INSERT

INSERT INTO boats VALUES (6, 'Gull', 1000)
---- error CAST_OVERFLOW_IN_TABLE_INSERT

INSERT INTO rafts VALUES (1)
---- error TABLE_OR_VIEW_NOT_FOUND

SELECT count(*) FROM boats
----
5

DESCRIBE boats
----
id | int | NULL
length | decimal(4,1) | NULL
name | string | as painted

DESCRIBE boats name
----
col_name | name
comment | as painted
data_type | string

SHOW COLUMNS IN boats
----
id
length
name

CREATE TABLE boats (id INT) USING parquet
---- error TABLE_OR_VIEW_ALREADY_EXISTS

CREATE TABLE IF NOT EXISTS boats (other INT) USING parquet

CREATE TABLE twice (a INT, A INT) USING parquet
---- error COLUMN_ALREADY_EXISTS

CREATE TABLE `way/out` (a INT) USING parquet
---- error INVALID_SCHEMA_OR_RELATION_NAME

CREATE TABLE nowhere.boats (a INT) USING parquet
---- error SCHEMA_NOT_FOUND

CREATE TABLE odd (a INT) USING parquet PARTITIONED BY (a)
---- error ALL_PARTITION_COLUMNS_NOT_ALLOWED

CACHE TABLE boats

INSERT OVERWRITE boats VALUES (9, 'Puffin', 3)

SELECT * FROM boats
----
9 | Puffin | 3.0

UNCACHE TABLE boats

TRUNCATE TABLE boats

SELECT count(*) FROM boats
----
0

CREATE TABLE trips (year INT, miles INT, port STRING) USING json PARTITIONED BY (year, port)

SELECT * FROM trips
----

INSERT INTO trips VALUES (10, 2023, 'Oban'), (20, 2024, 'Oban'), (30, 2024, 'a/b'), (35, NULL, '007')

INSERT INTO trips PARTITION (year = 2025, port) VALUES (40, 'Wick')

INSERT INTO trips PARTITION (port = 'Wick', year = '2023') VALUES (50)

SELECT * FROM trips
----
10 | 2023 | Oban
20 | 2024 | Oban
30 | 2024 | a/b
35 | NULL | 007
40 | 2025 | Wick
50 | 2023 | Wick

INSERT OVERWRITE trips PARTITION (year = 2024, port) VALUES (60, 'Ayr')

INSERT OVERWRITE trips PARTITION (year = 2023, port = 'Wick') SELECT 1 WHERE false

SELECT * FROM trips
----
10 | 2023 | Oban
35 | NULL | 007
40 | 2025 | Wick
60 | 2024 | Ayr

INSERT INTO trips PARTITION (miles = 1) VALUES (2020, 'Ayr')
---- error PARTITIONS_NOT_FOUND

DESCRIBE trips
----
# Partition Information | (empty) | (empty)
# col_name | data_type | comment
miles | int | NULL
port | string | NULL
port | string | NULL
year | int | NULL
year | int | NULL

CREATE TABLE long_trips USING csv AS SELECT port, miles FROM trips WHERE miles > 35

SELECT * FROM long_trips
----
Ayr | 60
Wick | 40

CREATE VIEW totals (place, total) AS SELECT port, sum(miles) AS miles FROM long_trips GROUP BY port

INSERT INTO long_trips VALUES ('Ayr', 1)

SELECT * FROM totals
----
Ayr | 61
Wick | 40

CREATE VIEW best AS SELECT max(total) AS most FROM totals

CREATE OR REPLACE VIEW totals AS SELECT * FROM best
---- error RECURSIVE_VIEW

CREATE VIEW narrow (a) AS SELECT 1, 2
---- error CREATE_VIEW_COLUMN_ARITY_MISMATCH

INSERT INTO totals VALUES ('Ayr', 1)
---- error EXPECT_TABLE_NOT_VIEW

DROP TABLE totals
---- error WRONG_COMMAND_FOR_OBJECT_TYPE

DROP VIEW trips
---- error WRONG_COMMAND_FOR_OBJECT_TYPE

CREATE TEMP VIEW passing AS SELECT 1 AS one

CREATE VIEW lasting AS SELECT * FROM passing
---- error INVALID_TEMP_OBJ_REFERENCE

SHOW TABLES
----
(empty) | passing | true
default | best | false
default | boats | false
default | long_trips | false
default | totals | false
default | trips | false

SHOW TABLES LIKE 'b*|*ing'
----
(empty) | passing | true
default | best | false
default | boats | false

SHOW VIEWS
----
(empty) | passing | true
default | best | false
default | totals | false

CREATE DATABASE harbour

CREATE DATABASE harbour
---- error SCHEMA_ALREADY_EXISTS

CREATE TABLE harbour.long_trips USING parquet AS SELECT 'elsewhere' AS port

CREATE TEMP VIEW ports AS SELECT port FROM long_trips

USE harbour

SELECT harbour.long_trips.port, current_database() FROM long_trips
----
elsewhere | harbour

SELECT * FROM ports
----
Ayr
Ayr
Wick

SELECT * FROM default.best
----
61

USE nowhere
---- error SCHEMA_NOT_FOUND

SHOW DATABASES
----
default
harbour

USE default

DROP DATABASE harbour
---- error SCHEMA_NOT_EMPTY

DROP DATABASE harbour CASCADE

SELECT * FROM harbour.long_trips
---- error TABLE_OR_VIEW_NOT_FOUND

DROP TABLE long_trips

SELECT * FROM totals
---- error TABLE_OR_VIEW_NOT_FOUND

DROP TABLE long_trips
---- error TABLE_OR_VIEW_NOT_FOUND
