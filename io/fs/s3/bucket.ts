import type { S3, S3ServiceException } from "@aws-sdk/client-s3";
import { loadPeer } from "../../optional-peer.js";
import type { Action } from "../file-system.js";
import { rootOf } from "../path.js";
import { connectionFault, Fault, isTransientStatus, MISSING, retrying } from "../remote/failure.js";
import { REDACTED } from "../secrets.js";
import { type StoreSettings, storeSettings } from "../store-settings.js";
import { type BucketSettings, bucketSettings } from "./settings.js";

const CHECK_KEYS = "Check spark.hadoop.fs.s3a.access.key and secret.key, or the AWS credentials of this process";
const CHECK_ENDPOINT = "Check spark.hadoop.fs.s3a.endpoint and path.style.access";
const CHECK_REGION = "Set spark.hadoop.fs.s3a.endpoint.region to the bucket's region";

const ADVICE = new Map([
  ["NoSuchBucket", "Check the bucket's name, or create it"],
  ["InvalidAccessKeyId", CHECK_KEYS],
  ["SignatureDoesNotMatch", CHECK_KEYS],
  ["ExpiredToken", "Renew the session's credentials"],
  ["PermanentRedirect", CHECK_REGION],
  ["AuthorizationHeaderMalformed", CHECK_REGION],
  ["InvalidObjectState", "Restore the object from its archive first"],
]);

/** S3 asks for a retry of these, though their status is 200 or 4xx. The SDK corrects its clock after a skew. */
const TRANSIENT_CODES = new Set([
  "InternalError",
  "SlowDown",
  "RequestTimeout",
  "RequestTimeTooSkewed",
  "OperationAborted",
  "IncompleteBody",
]);

/** How a request names an object. */
export interface Address {
  readonly Bucket: string;
  readonly Key: string;
}

export function addressOf(path: string): Address {
  const root = rootOf(path);
  return { Bucket: root.split("/")[2], Key: path.slice(root.length) };
}

export class Bucket {
  constructor(
    private readonly client: S3,
    readonly settings: BucketSettings,
  ) {}

  /** Runs a request that is safe to repeat. */
  request<Result>(action: Action, path: string, run: (client: S3, at: Address) => Promise<Result>): Promise<Result> {
    return retrying(action, path, this.settings.retry, async () => {
      try {
        return await run(this.client, addressOf(path));
      } catch (error) {
        // The SDK's error is not kept as a cause, because it holds the signed request.
        const { kind, message } = faultOf(error);
        const hide = (text: string, secret: string): string => text.replaceAll(secret, REDACTED);
        throw new Fault(kind, this.settings.secrets.filter(isTelling).reduce(hide, message));
      }
    });
  }
}

/** Hiding a stand-in key such as `test` would only garble the message. */
function isTelling(secret: string): boolean {
  return secret.length >= 8;
}

const buckets = new WeakMap<StoreSettings, Map<string, Bucket>>();

export async function bucketOf(path: string): Promise<Bucket> {
  const sdk = await loadPeer("Using S3", ["@aws-sdk/client-s3"], () => import("@aws-sdk/client-s3"));
  const name = addressOf(path).Bucket;
  const known = buckets.get(storeSettings()) ?? new Map<string, Bucket>();
  buckets.set(storeSettings(), known);
  let bucket = known.get(name);
  if (bucket === undefined) {
    const settings = bucketSettings(name);
    bucket = new Bucket(new sdk.S3(settings.client), settings);
    known.set(name, bucket);
    // The SDK has now said whatever it has to say about this version of Node, and would repeat it on every thread.
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  }
  return bucket;
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as Partial<S3ServiceException>).$metadata?.httpStatusCode;
}

function faultOf(error: unknown): Fault {
  const { name, message, $fault } = error as S3ServiceException;
  if (name === "CredentialsProviderError") return new Fault("other", `no credentials were found. ${CHECK_KEYS}`);
  const status = httpStatusOf(error);
  if (status === undefined) return connectionFault(error, CHECK_ENDPOINT);
  if (name === "NoSuchKey" || name === "NotFound") return new Fault("missing", MISSING);
  if ($fault === undefined && status < 300)
    return new Fault("transient", `the answer was cut short. ${CHECK_ENDPOINT}`);
  const said = /^Unknown/.test(name) || $fault === undefined ? "" : ` ${name} (${message.replace(/\.$/, "")})`;
  const answer = `S3 answered ${status}${said}`;
  if (TRANSIENT_CODES.has(name) || isTransientStatus(status)) return new Fault("transient", answer);
  const advice = ADVICE.get(name) ?? (status === 403 ? "Check the credentials and the bucket's policy" : undefined);
  return new Fault(status === 403 ? "denied" : "other", advice === undefined ? answer : `${answer}. ${advice}`);
}
