SELECT ceil(-0.5D),
  ceil(1e30),
  floor(double('nan')),
  ceil(9.9),
  floor(-9.9),
  ceil(5),
  ceil('1.2'),
  ceil(15, -1)
----
0 | 9223372036854775807 | 0 | 10 | -10 | 5 | 2 | 20

SELECT floor(-1.25D, 1),
  ceil(1.25F, 1),
  ceil(1.25, 5),
  floor(5, -12),
  ceil('1.25', 1),
  ceil(NULL),
  ceil(NULL, 1),
  rint(-0.5)
----
-1.3 | 1.3 | 1.25 | 0 | 1.3 | NULL | NULL | -0.0

SELECT rint(-1.5),
  sign(-0.0D),
  sign(INTERVAL -3 DAY)
----
-2.0 | -0.0 | -1.0

SELECT ceil(1.5, NULL)
---- error NON_FOLDABLE_ARGUMENT

SELECT ceil(1.5, 1L)
---- error NON_FOLDABLE_ARGUMENT

SELECT ln(0),
  log(1, 1),
  log(2, -1),
  log2(8),
  log10(1e15),
  log1p(-1),
  pow(10, 308),
  pow(3, 40)
----
NULL | NaN | NULL | 3.0 | 15.0 | NULL | 1.0E308 | 1.2157665459056929E19

SELECT pow(1.1, 7.3),
  pow(7, -3),
  cot(0),
  acosh(1e200),
  asinh(-1e10),
  asinh(0.3),
  asinh(-30),
  atanh(0.3)
----
2.0052411193823754 | 0.0029154518950437317 | Infinity | 461.2101657793691 | -Infinity | 0.2956730475634225 | -4.094622224330531 | 0.3095196042031117

SELECT atanh(1),
  degrees(1.3),
  radians(33),
  atan2(-0.0D, -1),
  factorial(20),
  factorial(21),
  sqrt('4')
----
Infinity | 74.48451336700703 | 0.5759586531581288 | 3.141592653589793 | 2432902008176640000 | NULL | 2.0

SELECT sqrt(true)
---- error DATATYPE_MISMATCH

SELECT conv('-10', 10, 16),
  conv('-10', 10, -16),
  conv('ffffffffffffffff', 16, -10),
  conv(' 12z ', 10, 2),
  conv('z', 10, 2),
  conv('1', 1, 2),
  conv('', 10, 2),
  conv('10', -10, 2)
----
FFFFFFFFFFFFFFF6 | -A | -1 | 1100 | 0 | NULL | NULL | NULL

SELECT bin(-2),
  bin(3.7),
  width_bucket(5, 10, 0, 4),
  width_bucket(10, 0, 10, 4),
  width_bucket(1, 1, 1, 4),
  width_bucket(INTERVAL 3 DAY, INTERVAL 0 DAY, INTERVAL 10 DAY, 5),
  bit_count(-1),
  bit_count(-1Y)
----
1111111111111111111111111111111111111111111111111111111111111110 | 11 | 3 | 5 | NULL | 2 | 64 | 64

SELECT bit_count(-9223372036854775807),
  bit_count(true),
  getbit(-1L, 63),
  isnan(NULL),
  isnan('NaN')
----
2 | 1 | 1 | false | true

SELECT conv('fffffffffffffffff', 16, 10)
---- error ARITHMETIC_OVERFLOW

SELECT getbit(1Y, 8)
---- error INVALID_PARAMETER_VALUE

SELECT randn(3),
  uniform(0, 100, 3),
  uniform(0L, 10F, 3),
  uniform(NULL, 1, 3),
  uniform(1, 5, NULL),
  uniform(-10, 0, 3),
  randstr(9, 3),
  randstr(NULL, 3)
----
-1.1854930781734352 | 25 | 2.5738144 | NULL | 4 | -7 | nurJIpH4c | (empty)

SELECT uuid(3),
  uuid(-5000000000)
----
46531ce3-3cad-4022-abcd-83550a3bfb79 | 7a38c460-9fcd-49b1-aa5e-e713ab39c10a

SELECT uniform(0.5, 10, 3)
---- error NUMERIC_VALUE_OUT_OF_RANGE

SELECT randstr(-1, 3)
---- error INVALID_PARAMETER_VALUE

SELECT typeof(ceil(9.9)), typeof(floor(5)), typeof(ceil(15, -1)), typeof(floor(1.25D, 1)), typeof(ceil(1.25F, 1)), typeof(uniform(0.5, 10))
----
decimal(2,0) | bigint | decimal(11,0) | decimal(17,1) | decimal(9,1) | decimal(1,1)

SELECT ceil(x), floor(x), sqrt(x), ln(x), rint(x), isnan(x) FROM VALUES (-0.5D), (1D), (double('nan')), (NULL), (double('-inf')) AS t(x)
----
-9223372036854775808 | -9223372036854775808 | NaN | NULL | -Infinity | false
0 | -1 | NaN | NULL | -0.0 | false
0 | 0 | NaN | NaN | NaN | true
1 | 1 | 1.0 | 0.0 | 1.0 | false
NULL | NULL | NULL | NULL | NULL | false

SELECT id, randn(5), randstr(4, 5), uuid(5), spark_partition_id(), monotonically_increasing_id() FROM range(0, 6, 1, 2)
----
0 | 1.5298496477243015 | R0Tm | 99b370cd-2be6-4419-b53a-bf23bbe7c58b | 0 | 0
1 | 0.2517460544935095 | gfhb | f818d780-2c21-4ec4-8941-9ac0541ea444 | 0 | 1
2 | -0.07538978960066034 | aigB | 7767b1d4-1251-4a28-aaf7-b457bfdba8b7 | 0 | 2
3 | -0.24587658470592705 | 2Brq | 1089e7b4-a9dc-48c8-ac4a-439156b1d48d | 1 | 8589934592
4 | 0.13518800093763123 | 6zBB | c69a1423-29a7-475d-b3b6-52a4f9590e20 | 1 | 8589934593
5 | -0.02434799804176965 | TClX | 713fe674-17ff-439c-801e-471a82eb553d | 1 | 8589934594

SELECT ceil(1.5, NULL)
---- error NON_FOLDABLE_ARGUMENT

SET spark.sql.ansi.enabled = false

SELECT conv('fffffffffffffffff', 16, 10), sqrt('x'), bin('x'), ceil('1.2'), ceil(1e30), hex(1e30), factorial('3')
----
18446744073709551615 | NULL | NULL | 2 | 9223372036854775807 | 7FFFFFFFFFFFFFFF | 6
