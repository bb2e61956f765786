import { z } from 'zod';
import { entriesIn, withoutComment } from '@/lib/contract/address-text';
import { listOf } from '@/lib/contract/fields';
import { readEntry } from './notation';

/** One address or block, in its canonical spelling. */
export const addressSchema = z.string().transform((text, context) => {
  const reading = readEntry(withoutComment(text));
  const [block, another] = 'blocks' in reading ? reading.blocks : [];
  if (block && !another) return block;
  context.addIssue('problem' in reading ? reading.problem : 'Is a range that no single CIDR block covers.');
  return z.NEVER;
});

/** Entries as people write them in; distinct addresses and CIDR blocks out. Comments are not kept. */
export function addressListSchema(max: number): z.ZodType<string[]> {
  return listOf(z.string(), max).transform((entries, context) => {
    const blocks: string[] = [];
    for (const [index, given] of entries.entries()) {
      const entry = withoutComment(given);
      if (entry === '' && given.trim() !== '') continue;
      const reading = readEntry(entry);
      if ('problem' in reading) context.addIssue({ code: 'custom', path: [index], message: reading.problem });
      else blocks.push(...reading.blocks);
      if (blocks.length > max) {
        context.addIssue(
          `Must have at most ${max} entries. A range counts as the CIDR blocks that make it up.`,
        );
        return z.NEVER;
      }
    }
    // Or commenting out the last entry would let every address in.
    if (entries.length > 0 && entries.every((entry) => entry.trim() !== '' && withoutComment(entry) === ''))
      context.addIssue('Contains only comments. Add an address, or empty the list to allow any.');
    return [...new Set(blocks)];
  });
}

/** A list in one piece of text, as a setting has it. */
export const addressTextSchema = z.preprocess(
  (text) => (typeof text === 'string' ? entriesIn(text) : text),
  addressListSchema(100_000),
);
