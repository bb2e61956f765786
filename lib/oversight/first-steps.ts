import { and, eq, gt, isNull, ne, type SQL } from 'drizzle-orm';
import { t } from '@/db';
import type { Overview } from '@/lib/contract/findings';
import { isOwner } from '@/lib/contract/grants';
import { DAY } from '@/lib/contract/time';
import type { Context } from '@/lib/core/context';
import { findRow } from '@/lib/platform/rows';
import { rowByRow } from '@/lib/platform/scan';
import { currentIssuer } from '@/lib/tenant/sso/connection';

/** Some never take every step: a service that verifies offline is not seen to. */
const NEW_FOR = 30 * DAY;

/** For an owner of a new organization, until every step is done. */
export async function firstStepsOf(context: Context, accountCount: number): Promise<Overview['firstSteps']> {
  const { db, org, grants, now } = context;
  if (!isOwner(grants) || (accountCount > 0 && org.createdAt < now - NEW_FOR)) return null;
  const { orgId, id, deletedAt, lastAuthenticatedAt } = t.accounts;
  async function hasAccount(condition?: SQL): Promise<boolean> {
    // The account that `keyward bootstrap` makes is nobody's first.
    const isOurs = and(eq(orgId, org.id), isNull(deletedAt), rowByRow(ne(id, 'bootstrap')), condition);
    return (await db.select({ id }).from(t.accounts).where(isOurs).limit(1)).length > 0;
  }
  const issuer = await currentIssuer(context);
  const steps = {
    sso: issuer !== undefined && (await findRow(db, 'members', { orgId: org.id, issuer })) !== undefined,
    api: (await findRow(db, 'apis', { orgId: org.id })) !== undefined,
    account: await hasAccount(),
    token: await hasAccount(gt(lastAuthenticatedAt, 0)),
    call: org.firstCallAt !== null,
  };
  return Object.values(steps).every(Boolean) ? null : steps;
}
