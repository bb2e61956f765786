import { and, eq, inArray, isNull, type SQL } from 'drizzle-orm';
import { t, type AccountRow, type Row } from '@/db';
import { mayHaveLiveTokens } from '@/lib/accounts/credentials/status';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { administeredProjects, administers } from '@/lib/contract/grants';
import { oversees, readsEverything, type Context } from '@/lib/core/context';
import { shortfallsIn } from '@/lib/core/reach';
import { boundGrants, rightsOfAbsent, type Rights } from '@/lib/core/rights';
import { sharedWith, type Bindable } from '@/lib/core/subjects';
import { currentIssuer } from '@/lib/tenant/sso/connection';
import { administratorsOf, membersThrough, type Subject } from './subjects';

/** Of each kind of link, from one subject or to one account. */
const MAX_LINKS = 200;

const MANAGING: Row<'accessBindings'>['roleId'][] = ['editor', 'admin'];

/** One way in which a subject can become an account. */
export interface Link {
  subject: Subject;
  account: AccountRow;
  kind: 'credential' | 'impersonation' | 'issue';
  /** It follows from something that the caller may not read, though they may read the account. */
  isSecret?: boolean;
}

/** Finds links in either direction. Who can issue a credential is judged by the takeover rule's own function. */
export class Links {
  /** Whether some list was cut off at its limit. */
  isTruncated = false;
  private readonly rights = new Map<string, Rights | null>();
  private readonly administrators = new Map<string, (Subject & { isSecret: boolean })[]>();

  constructor(private readonly context: Context) {}

  private bounded<Item>(items: Item[]): Item[] {
    this.isTruncated ||= items.length > MAX_LINKS;
    return items.slice(0, MAX_LINKS);
  }

  private async readRights({ subjectType: type, subjectId: id, issuer }: Subject): Promise<Rights | null> {
    const { context } = this;
    if (type === 'system') return null;
    if (type !== 'group') return rightsOfAbsent(context, { createdByType: type, createdById: id });
    if (issuer !== (await currentIssuer(context))) return null;
    const groups = { issuer, names: [id], overage: false };
    const who: Bindable = { orgId: context.org.id, principal: { type: 'member', id: '' }, groups };
    return { who, grants: await boundGrants(context.db, who) };
  }

  /** Null for one who is gone. */
  private async rightsOf(subject: Subject): Promise<Rights | null> {
    const key = `${subject.subjectType} ${subject.subjectId} ${subject.issuer}`;
    if (!this.rights.has(key)) this.rights.set(key, await this.readRights(subject));
    return this.rights.get(key) ?? null;
  }

  /** A member may have through several groups what none gives alone, so a group's members are judged too. */
  private async withMembers(subjects: (Subject & { isSecret: boolean })[]): Promise<typeof subjects> {
    const isSecret = !readsEverything(this.context);
    const members = this.bounded(await membersThrough(this.context, subjects));
    return [...subjects, ...members.map((member) => ({ ...member, isSecret }))];
  }

  private async administratorsIn(scopeId: string): Promise<(Subject & { isSecret: boolean })[]> {
    const { context } = this;
    const known = this.administrators.get(scopeId);
    if (known) return known;
    const bound = await administratorsOf(context, scopeId, MAX_LINKS + 1, [
      'member',
      'group',
      'serviceAccount',
    ]);
    const found = await this.withMembers(
      this.bounded(bound).map((row) => ({ ...row, isSecret: !oversees(context, row.scopeId) })),
    );
    this.administrators.set(scopeId, found);
    return found;
  }

  async into(account: AccountRow): Promise<Link[]> {
    const { db, now } = this.context;
    const makers = await db
      .selectDistinct({ subjectType: t.credentials.createdByType, subjectId: t.credentials.createdById })
      .from(t.credentials)
      .where(and(eq(t.credentials.accountUid, account.uid), mayHaveLiveTokens(now)));
    const { accountUid, roleId } = t.accessBindings;
    const bindings = await db
      .select()
      .from(t.accessBindings)
      .where(and(eq(accountUid, account.uid), inArray(roleId, [TOKEN_CREATOR, ...MANAGING])));

    // Whoever made a credential may have kept it, even if they have left.
    const links: Link[] = makers
      .filter(({ subjectType }) => subjectType !== 'system')
      .map((maker) => ({ subject: { ...maker, issuer: '' }, account, kind: 'credential' }));
    for (const subject of this.bounded(bindings.filter((row) => row.roleId === TOKEN_CREATOR)))
      if (await this.rightsOf(subject)) links.push({ subject, account, kind: 'impersonation' });

    const editors = this.bounded(bindings.filter((row) => row.roleId !== TOKEN_CREATOR));
    const managers = [
      ...(await this.withMembers(editors.map((row) => ({ ...row, isSecret: false })))),
      ...(await this.administratorsIn(account.scopeId)),
    ];
    const shortfallOf = shortfallsIn(this.context, [account]);
    for (const { isSecret, ...subject } of managers) {
      const rights = await this.rightsOf(subject);
      if (rights && !(await shortfallOf(rights, account)))
        links.push({ subject, account, kind: 'issue', isSecret });
    }
    return links;
  }

  async outOf(subject: Subject): Promise<Link[]> {
    const { db, org, now } = this.context;
    const { accounts, credentials, accessBindings } = t;
    const accountsWhere = async (condition: SQL | undefined): Promise<AccountRow[]> =>
      this.bounded(
        await db
          .select()
          .from(accounts)
          .where(and(isNull(accounts.deletedAt), condition))
          .limit(MAX_LINKS + 1),
      );
    const linksTo = (found: AccountRow[], kind: Link['kind']): Link[] =>
      found.map((account) => ({ subject, account, kind }));

    const isTheirs = and(eq(credentials.createdById, subject.subjectId), mayHaveLiveTokens(now));
    const made = db.select({ uid: credentials.accountUid }).from(credentials).where(isTheirs);
    const links = linksTo(await accountsWhere(inArray(accounts.uid, made)), 'credential');
    const rights = await this.rightsOf(subject);
    if (!rights) return links;

    const sharedAs = (roles: typeof MANAGING): Promise<AccountRow[]> => {
      const isShared = and(sharedWith(rights.who), inArray(accessBindings.roleId, roles));
      return accountsWhere(
        inArray(
          accounts.uid,
          db.select({ uid: accessBindings.accountUid }).from(accessBindings).where(isShared),
        ),
      );
    };
    links.push(...linksTo(await sharedAs([TOKEN_CREATOR]), 'impersonation'));

    const projects = administeredProjects(rights.grants);
    const inScopes = and(
      eq(accounts.orgId, org.id),
      projects === 'all' ? undefined : inArray(accounts.scopeId, projects),
    );
    const managed = [
      ...(projects.length > 0 ? await accountsWhere(inScopes) : []),
      ...(await sharedAs(MANAGING)).filter(({ scopeId }) => !administers(rights.grants, scopeId)),
    ];
    const shortfallOf = shortfallsIn(this.context, managed);
    for (const account of managed)
      if (!(await shortfallOf(rights, account))) links.push({ subject, account, kind: 'issue' });
    return links;
  }
}
