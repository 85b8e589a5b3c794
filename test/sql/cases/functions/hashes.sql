SELECT hash(1Y, 2S, 3, -4L, 9223372036854775807, true, NULL),
  hash(1.5F, -0.0D, double('nan'), 2.5D),
  hash('é😀x', X'FF', ''),
  hash(1.5, -12345678901234567890.5, CAST(128 AS DECIMAL(20, 0))),
  hash(array(1, NULL), struct('a', array(2L)))
----
-1804459878 | 1955073278 | 822411780 | -1687030698 | -947240264

SELECT hash(map(1, 2))
---- error DATATYPE_MISMATCH

SELECT hash()
---- error WRONG_NUM_ARGS

SELECT xxhash64(1),
  xxhash64(1Y, -3, -4L, 9223372036854775807, true, NULL),
  xxhash64(1.5F, -0.0D, float('nan'), 2.5D),
  xxhash64(repeat('é😀x', 11), X'FF', ''),
  xxhash64(-1.5, -12345678901234567890.5, array(1, NULL), struct('a')),
  sha2('a', 224),
  sha2('a', 1),
  crc32('é')
----
-6698625589789238999 | 898432984152802777 | 6175536463947278886 | 2847918736310982663 | 6376896339497563938 | abd37534c7d9a2efb9465de931cd7055ffdb8879563ae98078d6d6d5 | NULL | 235179326

SELECT md5(1)
---- error DATATYPE_MISMATCH

SELECT hex(aes_encrypt('a', '0123456789abcdef', 'ECB')),
  hex(aes_encrypt('a', '0123456789abcdef', 'GCM', 'NONE', X'000102030405060708090A0B', 'z')),
  bitmap_bucket_number(-40000),
  bitmap_bit_position(-3),
  typeof(sum(1)),
  typeof(NULL),
  typeof(named_struct('a b', 1)),
  assert_true(true)
----
0950013D77ED2905CE50637ECA5442EE | 000102030405060708090A0B9CC5D0315DA48E27192D7FA5A879041A6D | -1 | 3 | bigint | void | struct<a b:int> | NULL

SELECT aes_encrypt('a', 'b')
---- error INVALID_PARAMETER_VALUE

SELECT aes_decrypt('a', '0123456789abcdef', 'CBC')
---- error INVALID_PARAMETER_VALUE

SELECT assert_true(NULL)
---- error USER_RAISED_EXCEPTION

SELECT int('x')
---- error CAST_INVALID_INPUT

SELECT date(1)
---- error DATATYPE_MISMATCH

SELECT decimal(1, 2)
---- error WRONG_NUM_ARGS

SELECT hash(DATE'2020-01-02', TIMESTAMP'2020-01-02 03:04:05', INTERVAL 2 YEAR, INTERVAL 3 DAY)
----
-1890971624

SELECT hash(s, n), xxhash64(s, n), md5(s) FROM VALUES ('flint', 1L), (NULL, -5000000000), ('é', NULL) AS t(s, n)
----
-1589578351 | 4732719404151366983 | e349b545d9f72d801dddebfd7d1a4ce2
1755508969 | -6629238507888798178 | NULL
2119106806 | 2065146811275570100 | 66ddcd97cfdeabb2f6fb8a999b4bc76f
