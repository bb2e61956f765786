export const MAX_HEADER_BYTES = 128 * 1024;

/** With room for the other headers. */
export const MAX_TOKEN_LENGTH = MAX_HEADER_BYTES - 2048;

/** The longest header that nginx and Apache take by default is just over this. */
export const PROXY_TOKEN_LENGTH = 8450;

/** About what the header, the signature and the other claims come to. */
const BARE_TOKEN_LENGTH = 800;

/** What these strings add to a token, as a JSON list in base64url. */
export function lengthInToken(values: readonly string[]): number {
  return Math.floor(((new TextEncoder().encode(JSON.stringify(values)).length - 1) * 4) / 3);
}

export function estimateTokenLength(roles: readonly { slug: string; permissions: string[] }[]): number {
  const permissions = new Set(roles.flatMap((role) => role.permissions));
  // Roles are listed twice: in `roles` and in `scope`.
  return (
    BARE_TOKEN_LENGTH + 2 * lengthInToken(roles.map(({ slug }) => slug)) + lengthInToken([...permissions])
  );
}
