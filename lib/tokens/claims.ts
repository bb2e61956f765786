import type { Principal, Proof } from '@/lib/core/actor';

/** RFC 9068, with Keyward's own claims. */
export interface AccessTokenClaims {
  iss: string;
  sub: string;
  client_id: string;
  aud: string | string[];
  iat: number;
  exp: number;
  jti: string;
  /** Absent from a token that an earlier release issued. */
  principal_type?: 'service_account';
  tenant_id: string;
  scope_type: 'organization' | 'project';
  scope_id: string;
  roles: string[];
  scope: string;
  /** Absent where the API's registration leaves it out. */
  permissions?: string[];
  /** Absent from a token got by impersonation. */
  credential_id?: string;
  /** RFC 8693, section 4.1: who got it by impersonation. */
  act?: { sub: string; sub_type: Principal['type']; name: string };
  /** With `act`: what must last for the token to. */
  kw_loan?: { binding: string; proof: Proof };
  /** The account's `tokenEpoch` at issue. */
  kw_epoch: number;
  /** Present when `scope` or `project` was asked for. */
  kw_narrowed?: true;
  /** The permissions that `scope` named. */
  kw_permissions?: string[];
}
