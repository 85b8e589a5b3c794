export { decode_bytes } from "./charsets.js";
export { bytes_are_utf8, strict_utf8, try_strict_utf8 } from "./utf8.js";
