export const UUID_SHAPE = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Latin letters that Unicode does not take apart into a plain one and a mark. */
const SPELLINGS: Partial<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
};

/** A name's Latin letters and digits, with a hyphen between words. */
export function slugOf(name: string): string {
  const plain = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/\p{L}/gu, (letter) => SPELLINGS[letter] ?? letter);
  return plain.match(/[a-z0-9]+/g)?.join('-') ?? '';
}

/** The id that a display name suggests; empty when the name has no Latin letter to make one from. */
export function suggestAccountId(displayName: string): string {
  const id = slugOf(displayName)
    .replace(/^[^a-z]+/, '')
    .slice(0, 63)
    .replace(/-$/, '');
  return UUID_SHAPE.test(id) ? '' : id;
}

/** As the `label` filter takes them. */
export function labelTexts(labels: Record<string, string>): string[] {
  return Object.entries(labels).map(([key, value]) => (value ? `${key}:${value}` : key));
}
