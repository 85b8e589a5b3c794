export { base64, hex, to_binary, try_to_binary, unbase64, unhex } from "./binary-text.js";
export { ascii, char, char as chr } from "./characters.js";
export { decode, encode } from "./charsets.js";
export { is_valid_utf8, make_valid_utf8, try_validate_utf8, validate_utf8 } from "./utf8.js";
