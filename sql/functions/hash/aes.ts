import type { CipherGCM, DecipherGCM } from "node:crypto";
import { SparkError } from "../../../errors.js";
import { BINARY, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { nullOnFailure } from "../steps.js";
import { loadCrypto } from "./load-crypto.js";

type Bytes = Uint8Array;

const NOTHING: Bytes = new Uint8Array(0);
const TAG_LENGTH = 16;
const MODES = new Map([
  ["ECB", { padding: "PKCS", vectorLength: 0 }],
  ["CBC", { padding: "PKCS", vectorLength: 16 }],
  ["GCM", { padding: "NONE", vectorLength: 12 }],
]);

interface Scheme {
  readonly algorithm: string;
  readonly vectorLength: number;
  readonly isAuthenticated: boolean;
}

function schemeOf(key: Bytes, mode: string, padding: string, associated: Bytes): Scheme {
  if (![16, 24, 32].includes(key.length)) {
    throw new SparkError(
      "INVALID_PARAMETER_VALUE.AES_KEY_LENGTH",
      `An AES key has 16, 24 or 32 bytes, not ${key.length}.`,
    );
  }
  const known = MODES.get(mode.toUpperCase());
  if (!known || ![known.padding, "DEFAULT"].includes(padding.toUpperCase())) {
    const detail = `AES-${mode} with the padding ${padding} is not supported. Use GCM with NONE, or CBC or ECB with PKCS.`;
    throw new SparkError("UNSUPPORTED_FEATURE.AES_MODE", detail);
  }
  const isAuthenticated = mode.toUpperCase() === "GCM";
  if (associated.length > 0 && !isAuthenticated) {
    throw new SparkError("UNSUPPORTED_FEATURE.AES_MODE_AAD", `AES-${mode} takes no associated data. Use GCM.`);
  }
  return {
    algorithm: `aes-${key.length * 8}-${mode.toLowerCase()}`,
    vectorLength: known.vectorLength,
    isAuthenticated,
  };
}

export const aes_encrypt = scalar({
  summary:
    "Encrypts with AES. After the key come the mode (GCM, CBC or ECB), the padding, a vector and associated data.",
  signature: [[BINARY, BINARY, STRING, STRING, BINARY, BINARY], BINARY],
  optional: 4,
  prepare() {
    const { createCipheriv, randomBytes } = loadCrypto();
    return (plain, key, mode = "GCM", padding = "DEFAULT", given = NOTHING, associated = NOTHING) => {
      const { algorithm, vectorLength, isAuthenticated } = schemeOf(key, mode, padding, associated);
      if (given.length > 0 && given.length !== vectorLength) {
        const errorClass =
          vectorLength === 0 ? "UNSUPPORTED_FEATURE.AES_MODE_IV" : "INVALID_PARAMETER_VALUE.AES_IV_LENGTH";
        throw new SparkError(errorClass, `AES-${mode} takes a vector of ${vectorLength} bytes, not ${given.length}.`);
      }
      const vector = given.length > 0 ? given : randomBytes(vectorLength);
      const cipher = createCipheriv(algorithm, key, vector) as CipherGCM;
      if (isAuthenticated) cipher.setAAD(associated);
      const parts = [vector, cipher.update(plain), cipher.final(), isAuthenticated ? cipher.getAuthTag() : NOTHING];
      return new Uint8Array(Buffer.concat(parts));
    };
  },
  example: ["length(aes_encrypt('flint', 'a key of 16 byte'))", "33"],
});

function decrypter(): (sealed: Bytes, key: Bytes, mode?: string, padding?: string, associated?: Bytes) => Bytes {
  const { createDecipheriv } = loadCrypto();
  return (sealed, key, mode = "GCM", padding = "DEFAULT", associated = NOTHING) => {
    const { algorithm, vectorLength, isAuthenticated } = schemeOf(key, mode, padding, associated);
    const end = isAuthenticated ? Math.max(sealed.length - TAG_LENGTH, vectorLength) : sealed.length;
    try {
      const options = isAuthenticated ? { authTagLength: TAG_LENGTH } : {};
      const decipher: DecipherGCM = createDecipheriv(
        algorithm as "aes-128-gcm",
        key,
        sealed.subarray(0, vectorLength),
        options,
      );
      if (isAuthenticated) decipher.setAAD(associated).setAuthTag(sealed.subarray(end));
      return new Uint8Array(Buffer.concat([decipher.update(sealed.subarray(vectorLength, end)), decipher.final()]));
    } catch (cause) {
      const detail = "The value cannot be decrypted with this key and mode. Use `try_aes_decrypt` to get null.";
      throw new SparkError("INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR", detail, { cause });
    }
  };
}

export const aes_decrypt = scalar({
  summary: "Decrypts what `aes_encrypt` gave. After the key come the mode, the padding and associated data.",
  signature: [[BINARY, BINARY, STRING, STRING, BINARY], BINARY],
  optional: 3,
  prepare: decrypter,
  example: ["aes_decrypt(aes_encrypt('flint', 'a key of 16 byte'), 'a key of 16 byte')", "flint"],
});

export const try_aes_decrypt = scalar({
  summary: "As `aes_decrypt`, but null where that fails.",
  signature: [[BINARY, BINARY, STRING, STRING, BINARY], BINARY],
  optional: 3,
  givesNull: true,
  neverFails: true,
  prepare: () => nullOnFailure(decrypter()),
  example: ["try_aes_decrypt('flint', 'a key of 16 byte') IS NULL", "true"],
});
