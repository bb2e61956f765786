import { storableExcerpt } from '@/lib/contract/fields';
import { invalid } from '@/lib/platform/errors';

/** The largest real body, an account's 1,000 access bindings, has under half as many. */
const MAX_VALUES = 20_000;
const MAX_DEPTH = 32;

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** Counted on the text, because building and then checking a great many values would hold the thread. */
function requireModestShape(text: string, maxValues: number): void {
  let [depth, values, field] = [0, 0, ''];
  let lastString = '';
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const start = at;
      at = endOfString(text, start);
      if (depth === 1) lastString = text.slice(start + 1, at);
    } else if (character === ':' && depth === 1) field = lastString;
    else if (character === '}' || character === ']') depth--;
    else if (character === ',' || character === '{' || character === '[') {
      if (character !== ',') depth++;
      if (++values <= maxValues && depth <= MAX_DEPTH) continue;
      throw invalid(
        (depth > 1 && storableExcerpt(field, 80)) || 'body',
        depth > MAX_DEPTH
          ? `Is nested more than ${MAX_DEPTH} deep.`
          : `Has too many entries. A body can have at most ${maxValues.toLocaleString('en')} values.`,
      );
    }
  }
}

/** An empty body counts as an empty object. */
export function parseJson(text: string, maxValues = MAX_VALUES): unknown {
  requireModestShape(text, maxValues);
  try {
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    if (/^(--|[\w.%[\]-]{1,100}=)/.test(text)) throw invalid('body', 'Is a form, where JSON was expected.');
    // The parser's own message quotes the body, which may hold a secret.
    const position = /position \d+/.exec(String(error))?.[0];
    throw invalid('body', position ? `Is not valid JSON, at ${position}.` : 'Is not valid JSON.');
  }
}
