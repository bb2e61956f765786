import { findCovering, formatBlock, parseBlock } from './addresses';

/** An entry of an address list as a CIDR block, so that `10.0.0.1` and `10.0.0.1/32` compare equal. */
export function blockOf(entry: string): string {
  const block = parseBlock(entry);
  return block ? formatBlock(block) : entry;
}

/** The address of a block that holds only one. */
export function soleAddressOf(block: string): string | undefined {
  const [address = ''] = block.split('/');
  return blockOf(address) === block ? address : undefined;
}

/** The smallest block of an address list that contains an address. */
export function narrowestCovering(entries: readonly string[], address: string): string | undefined {
  const prefixOf = (entry: string): number => parseBlock(entry)?.prefix ?? 0;
  const found = findCovering(
    entries.toSorted((a, b) => prefixOf(b) - prefixOf(a)),
    address,
  );
  return found && blockOf(found);
}

/** An address or a block, with all eight groups of an IPv6 address written. */
export function spelledOut(entry: string): string {
  return entry.replace(/^[^/]+/, (address) => parseBlock(address)?.base.toNormalizedString() ?? address);
}
