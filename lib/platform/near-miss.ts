import { distance } from 'fastest-levenshtein';

const MAX_LENGTH = 80;

/** A sentence that offers the known name which someone probably meant, with a space before it. Or nothing. */
export function didYouMean(given: string, known: Iterable<string>): string {
  if (given.length > MAX_LENGTH) return '';
  let [best, least] = ['', Math.min(3, Math.floor(given.length / 2.5)) + 1];
  for (const name of known) {
    const edits = distance(given.toLowerCase(), name.toLowerCase());
    if (edits < least) [best, least] = [name, edits];
  }
  return best && best !== given ? ` Did you mean ${best}?` : '';
}
