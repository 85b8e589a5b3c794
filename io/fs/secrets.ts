const SECRET_NAME = /secret|password|token|access[._]?key|encryption\.key/i;

/** What Spark shows in place of a secret. */
export const REDACTED = "*********(redacted)";

/** A setting's value as it may be shown. As in Spark, a value that mentions a secret, such as a URL, is hidden too. */
export function redacted(key: string, value: string): string {
  return SECRET_NAME.test(key) || SECRET_NAME.test(value) ? REDACTED : value;
}
