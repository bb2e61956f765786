import ipaddr from 'ipaddr.js';
import { looksLikeMask } from '@/lib/contract/address-text';
import { formatBlock, networkOf, parseBlock } from './addresses';

/** What an entry of an address list stands for, each in its canonical spelling, or why it cannot be read. */
export type Reading = { blocks: string[] } | { problem: string };

const UNREADABLE = { problem: 'Must be an IPv4 or IPv6 address or CIDR block, such as 203.0.113.0/24.' };
const MAX_ENTRY = 120;

/** An address as its binary digits. */
function bitsOf(text: string): string | undefined {
  const bytes = text.includes('/') ? undefined : parseBlock(text)?.base.toByteArray();
  return bytes?.map((byte) => byte.toString(2).padStart(8, '0')).join('');
}

function addressOf(bits: string): string {
  return ipaddr.fromByteArray((bits.match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2))).toString();
}

function readBlock(text: string): Reading {
  const block = parseBlock(text);
  if (!block) return UNREADABLE;
  const network = formatBlock(networkOf(block));
  if (network === formatBlock(block))
    return { blocks: [text.includes('/') ? network : block.base.toString()] };
  return { problem: `Has bits set after its prefix. Write ${network} for the block, or drop the prefix.` };
}

/** A netmask, or the inverse that routers call a wildcard mask. */
function readMasked(address: string, mask: string): Reading {
  const bits = bitsOf(mask) ?? '';
  if (bitsOf(address)?.length !== 32 || bits.length !== 32) return UNREADABLE;
  const network = /^(1+)0*$|^(0+)1*$/.exec(bits);
  if (!network) return { problem: `${mask} is neither a netmask nor a wildcard mask: its bits have gaps.` };
  const prefix = (network[1] ?? network[2] ?? '').length;
  if (address === '0.0.0.0' && prefix === 32)
    return { problem: 'Could mean every address, or just this one. Write 0.0.0.0/0 for all of IPv4.' };
  return readBlock(`${address}/${prefix}`);
}

/** The fewest blocks that hold exactly the range. `192.0.2.10-20` gives only the last byte of its end. */
function readRange(from: string, to: string): Reading {
  const first = bitsOf(from);
  const last = bitsOf(/^\d+$/.test(to) && from.includes('.') ? from.replace(/\d+$/, to) : to);
  if (!first || !last) return UNREADABLE;
  if (first.length !== last.length) return { problem: 'A range must be all IPv4 or all IPv6.' };
  if (first > last) return { problem: 'A range must start with its lower address.' };
  const cover = (prefix: string): string[] => {
    const [low, high] = [prefix.padEnd(first.length, '0'), prefix.padEnd(first.length, '1')];
    if (high < first || low > last) return [];
    if (low < first || high > last) return [...cover(`${prefix}0`), ...cover(`${prefix}1`)];
    return [low === high ? addressOf(low) : `${addressOf(low)}/${prefix.length}`];
  };
  return { blocks: cover('') };
}

/** An address, a CIDR block, an address with a mask, `192.0.2.*`, or a range. */
export function readEntry(entry: string): Reading {
  if (entry.length > MAX_ENTRY) return UNREADABLE;
  const [, from, to] = /^(\S+?)(?:\s*[-–—]\s*|\s+to\s+)(\S+)$/i.exec(entry) ?? [];
  if (from && to) return readRange(from, to);
  const [, address, mask] = /^([\d.]+)(?:\s*\/\s*|\s+(?:(?:net)?mask\s+)?)(\d+\.[\d.]+)$/i.exec(entry) ?? [];
  if (address && mask && !entry.includes('/') && !looksLikeMask(mask))
    return { problem: 'Contains two addresses. Give each as an entry of its own.' };
  if (address && mask) return readMasked(address, mask);
  const stars = /^\d[\d.]*?((?:\.\*)+)$/.exec(entry)?.[1];
  return readBlock(stars ? `${entry.replaceAll('*', '0')}/${32 - 4 * stars.length}` : entry);
}
