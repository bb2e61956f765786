/* The values that the browser needs. They are apart from the schemas, so that it loads no zod. */

export const MAX_LABELS = 64;

export const ACCOUNT_SORTS = ['id', 'displayName', 'createdAt', 'lastAuthenticatedAt'] as const;

export const RESTORABLE_DAYS = 30;

export const CREDENTIAL_STATUSES = ['active', 'expired', 'revoked'] as const;

export const MAX_ACTIVE_CREDENTIALS = 5;

export const KEY_TYPES = 'P-256, P-384, P-521, Ed25519, or RSA of 2,048 to 8,192 bits';

export const PRIVATE_KEY_REFUSAL =
  'This is a private key, which must never leave its owner. Give the public key: openssl pkey -in key.pem -pubout';

export const TOKEN_CREATOR = 'iam.serviceAccounts.tokenCreator';

export const ALL_AUTHENTICATED = 'allAuthenticatedUsers';

export const FINDING_KINDS = [
  'secret_leaked',
  'credential_expiring',
  'issuer_departed',
  'issuer_underprivileged',
  'outside_policy',
  'credential_unused',
  'account_unused',
  'client_refused',
  'review_due',
  'sponsor_missing',
  'role_unused',
] as const;

/** The worst first. A finding is stored with its place in this list. */
export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const;

export const USAGE_DAYS_KEPT = 90;

export const TOKEN_ALGORITHMS = ['ES256', 'RS256'] as const;

export const TEN_YEARS_IN_HOURS = 87_660;

export const DEFAULT_KEY_DELAY_SECONDS = 3600;

export const WEBHOOK_FORMATS = ['standard', 'slack'] as const;

export const TOPICS = ['changes', 'findings', 'refusals', 'sign-ins'] as const;

/** Of a configuration file, as JSON and with its aliases written out. */
export const CONFIG_LIMITS = { bytes: 4 * 1024 * 1024, values: 200_000, depth: 30 };

export const CONFIG_SCHEMA_PATH = '/v1/config.schema.json';

/** A reply in this type is lines of JSON: any number of `{progress}`, and then the usual reply or an error. */
export const PROGRESS_TYPE = 'application/x-ndjson';
