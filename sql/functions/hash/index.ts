export { aes_decrypt, aes_encrypt, try_aes_decrypt } from "./aes.js";
export { crc32, md5, sha1, sha1 as sha, sha2 } from "./digests.js";
export { hash, xxhash64 } from "./values.js";
