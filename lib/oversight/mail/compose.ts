import { and, eq, inArray, not, or, type SQL } from 'drizzle-orm';
import { t, type MemberRow } from '@/db';
import { isLiveSponsorship } from '@/lib/accounts/sponsors';
import type { Finding } from '@/lib/contract/findings';
import { administeredProjects } from '@/lib/contract/grants';
import { readableAccounts } from '@/lib/core/account-access';
import { read, type Context } from '@/lib/core/context';
import { namesCaller } from '@/lib/core/subjects';
import { publicUrl } from '@/lib/core/urls';
import type { Letter } from '@/lib/platform/network/smtp';
import { findRow } from '@/lib/platform/rows';
import { rowByRow, rowExists } from '@/lib/platform/scan';
import { principalOf } from '@/lib/tenant/members/records';
import { pageOfFindings } from '../findings/list';
import type { Mail } from './outbox';

const MAX_LISTED = 30;

/** A paragraph, with a link into the console after it. */
type Paragraph = [text: string, link?: [label: string, path: string]];

/** What a member may see while they are away, with the groups of their last sign-in. */
export function readAs(member: MemberRow): Promise<Context> {
  const groups = { issuer: member.issuer ?? '', names: member.lastGroups, overage: false };
  return read({ orgId: member.orgId, principal: principalOf(member), origin: { via: 'system' }, groups });
}

/** Of the accounts that the reader sponsors, and those that they administer and nobody sponsors. */
function isTheirs({ db, actor, grants }: Context): SQL | undefined {
  const { id, accountUid } = t.accessBindings;
  const isSponsored = (by?: SQL): SQL =>
    rowExists(
      db
        .select({ id })
        .from(t.accessBindings)
        .where(and(eq(accountUid, t.accounts.uid), isLiveSponsorship(), rowByRow(by))),
    );
  const projects = administeredProjects(grants);
  const isAdministered = projects === 'all' ? undefined : rowByRow(inArray(t.accounts.scopeId, projects));
  return or(isSponsored(namesCaller(t.accessBindings, actor)), and(isAdministered, not(isSponsored())));
}

export function findingsFor(reader: Context, pageSize: number): ReturnType<typeof pageOfFindings> {
  return pageOfFindings(reader, { pageSize }, isTheirs(reader));
}

function about({ severity, serviceAccountId, serviceAccountUid, message }: Finding): Paragraph {
  return [
    `[${severity}] ${serviceAccountId}: ${message}`,
    ['Open the account', `/service-accounts/${serviceAccountUid}`],
  ];
}

async function criticalFinding(reader: Context, id: string): Promise<Finding | undefined> {
  const [stored] = await reader.db
    .select({ uid: t.findings.accountUid })
    .from(t.findings)
    .where(eq(t.findings.id, id));
  const account =
    stored && (await findRow(reader.db, 'accounts', { uid: stored.uid }, readableAccounts(reader)));
  if (!account) return undefined;
  return (await pageOfFindings(reader, { serviceAccountId: account.uid }, eq(t.findings.id, id))).findings[0];
}

async function contentOf(
  reader: Context,
  { kind, findingId }: Mail,
): Promise<[subject: string, ...Paragraph[]] | undefined> {
  const { id, displayName: name } = reader.org;
  switch (kind) {
    case 'invitation':
      return [
        `You are invited to ${name} on Keyward`,
        [
          `${name} manages its service accounts in Keyward. Sign in with single sign-on, using this email address.`,
          ['Sign in', `/sign-in?org=${id}`],
        ],
      ];
    case 'test':
      return [
        `A test from Keyward for ${name}`,
        ['Mail from Keyward reaches you.', ['See the mail log', '/mail']],
      ];
    case 'finding': {
      const finding = await criticalFinding(reader, findingId ?? '');
      return finding && [`Critical finding on ${finding.serviceAccountId} in ${name}`, about(finding)];
    }
    case 'digest': {
      const { findings, nextPageToken } = await findingsFor(reader, MAX_LISTED);
      if (findings.length === 0) return undefined;
      const count = `${findings.length}${nextPageToken ? '+' : ''} ${findings.length === 1 ? 'finding' : 'findings'}`;
      return [
        `${count} on your service accounts in ${name}`,
        ...findings.map(about),
        ...(nextPageToken ? [['These are the most severe.', ['See the rest', '/']] satisfies Paragraph] : []),
        [
          'You get this daily for the accounts that you sponsor, and those that you administer and nobody sponsors.',
          ['Turn it off', '/mail'],
        ],
      ];
    }
  }
}

const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Nothing if there is no longer anything to say to this reader. */
export async function composeLetter(reader: Context, mail: Mail): Promise<Letter | undefined> {
  const [subject, ...paragraphs] = (await contentOf(reader, mail)) ?? [];
  if (!subject) return undefined;
  const asText = ([text, link]: Paragraph): string =>
    link ? `${text}\n${link[0]}: ${publicUrl(link[1])}` : text;
  const asHtml = ([text, link]: Paragraph): string =>
    `<p>${escaped(text)}${link ? `<br><a href="${escaped(publicUrl(link[1]))}">${link[0]}</a>` : ''}</p>`;
  return {
    to: mail.address,
    subject,
    text: `${paragraphs.map(asText).join('\n\n')}\n`,
    html: `<!doctype html><html lang="en"><body style="font: 14px/1.5 sans-serif"><h1 style="font-size: 16px">${escaped(subject)}</h1>${paragraphs.map(asHtml).join('\n')}</body></html>`,
  };
}
