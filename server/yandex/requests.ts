import { z } from 'zod';
import { MAX_ACCESS_BINDINGS, MEMBER_ALIASES } from '@/lib/contract/access-bindings';
import { UUID_SHAPE } from '@/lib/contract/account-names';
import { line, listOf, numberOrDigits, text } from '@/lib/contract/fields';
import { notFound } from '@/lib/platform/errors';

// This API's own limits, on requests whose types the .proto files have settled. `lib/` then applies Keyward's.

export const NAME = /^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$/;
export const NAME_RULE =
  'Must be 1 to 63 lowercase letters, digits or dashes, start with a letter and not end with a dash.';

const id = text(50, 1);
export const subjectId = text(100, 1);

export const aboutAccount = z.object({ serviceAccountId: id });
export const aboutResource = z.object({ resourceId: id });
export const aboutOperation = z.object({ operationId: id });
export const aboutEndpoint = z.object({ apiEndpointId: id });

/** This API knows an account by its uid alone, where `lib/` would take its name too. */
export function uidOf(given: string): string {
  if (!UUID_SHAPE.test(given)) throw notFound('Service account');
  return given;
}

export const pageRequest = z
  .object({ pageSize: numberOrDigits(0, 1000).optional(), pageToken: text(2000).optional() })
  .transform(({ pageSize, pageToken }) => ({ pageSize: pageSize || undefined, pageToken }));

export const listRequest = z.object({ folderId: id, filter: text(1000).default('') });

export const limitedFields = z.object({
  name: z.string().regex(NAME, NAME_RULE),
  description: text(256).optional(),
});

const fields = z.object({
  name: z.string().optional(),
  description: z.string().default(''),
  labels: z.custom<Record<string, string>>().default({}),
  expiresAt: z.string().optional(),
});

export const createRequest = fields.extend({ folderId: id, ...limitedFields.shape });

const maskPaths = z
  .string()
  .default('')
  .transform((mask) => mask.split(',').filter(Boolean));

export const updateRequest = fields.extend({
  serviceAccountId: id,
  updateMask: maskPaths.pipe(z.array(fields.keyof())),
});

export const suspendRequest = aboutAccount.extend({
  reason: text(256).optional(),
  expiresAt: z.string().optional(),
});

const binding = z.object({
  roleId: id,
  subject: z.object({
    id: z.string(),
    type: z.enum([...MEMBER_ALIASES, 'serviceAccount', 'group', 'system']),
  }),
});

export type YandexBinding = z.infer<typeof binding>;

export const setBindingsRequest = aboutResource.extend({
  accessBindings: listOf(binding, MAX_ACCESS_BINDINGS).default([]),
});

export const updateBindingsRequest = aboutResource.extend({
  accessBindingDeltas: listOf(
    z.object({ action: z.enum(['ADD', 'REMOVE']), accessBinding: binding }),
    MAX_ACCESS_BINDINGS,
  ),
});

const format = z.literal('PEM_FILE').optional();
const keyDescription = line(255, 0).default('');

export const aboutKey = z.object({ keyId: id, format });
export const listKeysRequest = z.object({ serviceAccountId: id.optional(), format });

export const createKeyRequest = listKeysRequest.extend({
  description: keyDescription,
  keyAlgorithm: z.enum(['RSA_2048', 'RSA_4096']).optional(),
});

export const updateKeyRequest = aboutKey.extend({
  updateMask: maskPaths.pipe(z.array(z.enum(['description']))),
  description: keyDescription,
});

export const createTokenRequest = z
  .object({ jwt: z.string().trim(), yandexPassportOauthToken: z.string().trim() })
  .partial();

export const revokeTokenRequest = z.object({ iamToken: z.string() });
