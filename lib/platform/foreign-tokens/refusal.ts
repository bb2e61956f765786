const WORDS = {
  too_long: 'The token is longer than 128 KiB.',
  algorithm_not_allowed: 'The signing algorithm is not allowed.',
  unknown_key: 'No known key that is strong enough has the id and algorithm in its header.',
  bad_signature: 'The signature does not verify.',
  expired: 'The token has expired.',
  several_audiences: 'The assertion has more than one audience.',
  lasts_too_long: 'The assertion lasts more than an hour.',
  uploaded_key: 'The Yandex Cloud API accepts only a key that its KeyService created.',
  replayed: 'The assertion was used before.',
};

/** Why a token that someone else signed is not taken. */
export type TokenFault =
  | { code: keyof typeof WORDS }
  | { code: 'keys_unavailable'; detail: string }
  | { code: 'claim_missing'; claim: string }
  | { code: 'claim_mismatch'; claim: string; presented?: unknown };

export interface TokenRefusal {
  cause: TokenFault;
  /** The cause in words, which are for administrators alone. */
  refusal: string;
}

/** No deeper than a list, since JSON.stringify overflows the stack on what JSON.parse can read. */
function quoted(value: unknown): string {
  const shallow = (item: unknown): unknown => (typeof item === 'object' && item ? '…' : item);
  return JSON.stringify(Array.isArray(value) ? value.map(shallow) : shallow(value)).slice(0, 300);
}

function wordsFor(fault: TokenFault): string {
  switch (fault.code) {
    case 'keys_unavailable':
      return `The issuer's keys could not be fetched. ${fault.detail}`;
    case 'claim_missing':
      return `The claim ${fault.claim} is missing.`;
    case 'claim_mismatch': {
      const had = fault.presented === undefined ? '' : ` The token had ${quoted(fault.presented)}.`;
      return `The claim ${fault.claim} does not match.${had}`;
    }
    default:
      return WORDS[fault.code];
  }
}

export function refuse(cause: TokenFault): TokenRefusal {
  return { cause, refusal: wordsFor(cause) };
}
