import { and, eq } from 'drizzle-orm';
import { inBatches, isAmong, t, type AccountRow } from '@/db';
import { giveWay } from '@/db/turns';
import { apiRolesAmong } from '@/lib/accounts/api-access';
import type { ReachGraph } from '@/lib/contract/accountability';
import { findAccount, openAccount, readableAccounts } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { read, readEverything, type Context } from '@/lib/core/context';
import { roleBindingsOf } from '@/lib/core/rights';
import { notFound } from '@/lib/platform/errors';
import { groupBy } from '@/lib/platform/grouping';
import { findMember } from '@/lib/tenant/members/records';
import { subjectNames } from '@/lib/tenant/roles/subject-names';
import { Links, type Link } from './links';
import { memberAsSubject, type Subject } from './subjects';

/** In each direction. */
const MAX_ACCOUNTS = 200;
const MAX_LINKS_WALKED = 3000;
const MAX_EDGES = 5000;

const nodeIdOf = ({ subjectType, subjectId }: Subject): string =>
  subjectType === 'group' ? `group:${subjectId}` : subjectId;
const accountAsSubject = ({ uid }: AccountRow): Subject => ({
  subjectType: 'serviceAccount',
  subjectId: uid,
  issuer: '',
});

const upper = (link: Link): string => nodeIdOf(link.subject);
const lower = (link: Link): string => link.account.uid;

/** Breadth first, from `start` through each link's `next` end. */
async function walk(
  links: Links,
  start: string,
  next: typeof upper,
  linksOf: (id: string) => Promise<Link[]>,
): Promise<Link[]> {
  const found: Link[] = [];
  // A Set's iterator visits what is added while it runs, and a value only once.
  const ids = new Set([start]);
  for (const id of ids) {
    if (found.length > MAX_LINKS_WALKED) {
      links.isTruncated = true;
      break;
    }
    for (const link of await linksOf(id)) {
      if (upper(link) === lower(link) || next(link) === start) continue;
      const leadsOn = next === lower || link.subject.subjectType === 'serviceAccount';
      if (leadsOn && ids.size > MAX_ACCOUNTS && !ids.has(next(link))) links.isTruncated = true;
      else found.push(link);
      if (leadsOn && ids.size <= MAX_ACCOUNTS) ids.add(next(link));
    }
  }
  return found;
}

/** The links that lead on from `start` with no gap. */
function connected(start: string, links: Link[], previous: typeof upper, next: typeof upper): Link[] {
  const linksFrom = groupBy(links, previous);
  const ids = new Set([start]);
  for (const id of ids) for (const link of linksFrom(id)) ids.add(next(link));
  return [...ids].flatMap(linksFrom);
}

async function readableAmong(context: Context, uids: string[]): Promise<AccountRow[]> {
  const rows: AccountRow[] = [];
  for (const batch of inBatches([...new Set(uids)], 200))
    rows.push(
      ...(await context.db
        .select()
        .from(t.accounts)
        .where(and(isAmong(t.accounts.uid, batch), readableAccounts(context)))),
    );
  return rows;
}

class Drawing {
  readonly nodes = new Map<string, ReachGraph['nodes'][number]>();
  readonly edges = new Map<string, ReachGraph['edges'][number]>();

  add(id: string, type: ReachGraph['nodes'][number]['type'], name: string): string {
    this.nodes.set(id, { id, type, name });
    return id;
  }

  join(from: string, to: string, kind: ReachGraph['edges'][number]['kind']): void {
    this.edges.set(`${from} ${to} ${kind}`, { from, to, kind });
  }
}

async function drawRoles(context: Context, drawing: Drawing, accounts: AccountRow[]): Promise<void> {
  const { db, org } = context;
  const { id, displayName, roles, projectId, orgId } = t.apis;
  const apis = await db.select({ id, displayName, roles, projectId }).from(t.apis).where(eq(orgId, org.id));
  for (const batch of inBatches(
    accounts.map(({ uid }) => uid),
    25,
  )) {
    const bindingsOf = await roleBindingsOf(context, 'serviceAccount', batch);
    for (const { subjectId, role, scopeId } of batch.flatMap((uid) => bindingsOf(uid))) {
      if (drawing.edges.size > MAX_EDGES) return;
      const node = `role:${scopeId}:${role}`;
      drawing.join(subjectId, node, 'role');
      if (drawing.nodes.has(node)) continue;
      drawing.add(node, 'role', scopeId === org.id ? role : `${role} in ${scopeId}`);
      for (const api of apis) {
        const counts = scopeId === org.id || (api.projectId ?? scopeId) === scopeId;
        if (counts && apiRolesAmong(api, [role]).length > 0)
          drawing.join(node, drawing.add(`api:${api.id}`, 'api', api.displayName), 'api');
      }
      await giveWay();
    }
  }
}

/** Rule 1: it draws what the caller may see, and counts the rest. */
async function reachFrom(context: Context, root: Subject): Promise<ReachGraph> {
  const links = new Links(context);
  const start = root.subjectId;
  const above = await walk(links, start, upper, async (uid) => {
    const account = root.subjectType === 'serviceAccount' && (await findAccount(context, uid));
    return account ? links.into(account) : [];
  });
  const below = await walk(links, start, lower, (id) =>
    links.outOf(id === start ? root : { subjectType: 'serviceAccount', subjectId: id, issuer: '' }),
  );

  const ends = (some: Link[]): Set<string> =>
    new Set([start, ...some.flatMap((link) => [upper(link), lower(link)])]);
  const readable = await readableAmong(context, [...ends([...above, ...below])]);
  const names = new Map(readable.map(({ uid, displayName }) => [uid, displayName]));
  const isShown = (link: Link): boolean =>
    !link.isSecret &&
    names.has(lower(link)) &&
    (link.subject.subjectType !== 'serviceAccount' || names.has(upper(link)));
  const shownBelow = connected(start, below.filter(isShown), upper, lower);
  const shown = [...connected(start, above.filter(isShown), lower, upper), ...shownBelow];

  const drawing = new Drawing();
  const subjects = new Map(
    [root, ...shown.flatMap((link) => [link.subject, accountAsSubject(link.account)])].map((one) => [
      nodeIdOf(one),
      one,
    ]),
  );
  const nameOf = await subjectNames(context, [...subjects.values()]);
  for (const [id, subject] of subjects)
    if (subject.subjectType !== 'system')
      drawing.add(id, subject.subjectType, names.get(id) ?? nameOf(subject));
  for (const link of shown) drawing.join(upper(link), lower(link), link.kind);
  const reached = ends(shownBelow);
  await drawRoles(
    context,
    drawing,
    readable.filter(({ uid }) => reached.has(uid)),
  );
  return {
    nodes: [...drawing.nodes.values()],
    edges: [...drawing.edges.values()],
    hiddenCount: ends([...above, ...below]).size - ends(shown).size,
    isTruncated: links.isTruncated || drawing.edges.size > MAX_EDGES,
  };
}

/** Who can become an account, and the accounts, roles and APIs that it leads to. Its own node is the first. */
export async function getAccountReach(actor: Actor, reference: string): Promise<ReachGraph> {
  const context = await read(actor);
  return reachFrom(context, accountAsSubject(await openAccount(context, reference, 'read')));
}

/** The accounts that a member can become, with their roles and APIs. */
export async function getMemberReach(actor: Actor, reference: string): Promise<ReachGraph> {
  const context = await readEverything(actor);
  const member = await findMember(context, reference);
  if (!member) throw notFound('Member');
  return reachFrom(context, memberAsSubject(member));
}
