import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { store } from '@/db';
import { listCallableApis } from '@/lib/accounts/api-access';
import { listAccounts } from '@/lib/accounts/list';
import { updateAccount } from '@/lib/accounts/update';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { FINDING_KINDS } from '@/lib/contract/constants';
import { systemActor } from '@/lib/core/actor';
import { verifyChain } from '@/lib/core/audit/verify';
import { restore } from '@/lib/instance/backups/restore';
import { listFindings } from '@/lib/oversight/findings/list';
import { reviewEverything } from '@/lib/oversight/findings/reviewer';
import { readSettings } from '@/lib/platform/settings';
import { createApi } from '@/lib/tenant/apis/manage';
import { inviteMember, removeMember } from '@/lib/tenant/members/manage';
import { principalOf } from '@/lib/tenant/members/records';
import { updatePolicy } from '@/lib/tenant/policy';
import { deleteRole, getRole } from '@/lib/tenant/roles/roles';
import { ssoClient } from '@/lib/tenant/sso/connection';
import { checkToken } from '@/lib/tokens/check';
import { introspect } from '@/lib/tokens/introspect';
import { grantClientCredentials } from '@/lib/tokens/issue';
import { freshEnvironment } from '@/test/support/instance';
import { runSql } from '@/test/support/raw-sql';
import { running } from '@/test/support/running';

const here = (name: string) => new URL(name, import.meta.url);
const versions = readdirSync(here('.')).flatMap((name) => /^(.+)\.db\.gz$/.exec(name)?.[1] ?? []);
const actor = systemActor('sample', { via: 'cli' });

const fixture = (version: string, extension: string) =>
  gunzipSync(readFileSync(here(`${version}.${extension}.gz`)));

async function loadDatabase(environment: Record<string, string>, version: string) {
  if (!environment.DATABASE_URL)
    return writeFileSync(join(environment.KEYWARD_DATA_DIR, 'keyward.db'), fixture(version, 'db'));
  // Without the two lines that are commands to psql.
  await runSql(environment, String(fixture(version, 'sql')).replace(/^\\(un)?restrict .*$/gm, ''));
}

/** An organization that upgrades has none of these until it opts in. */
const OPTIONAL_FINDINGS = ['review_due', 'sponsor_missing', 'role_unused'];

test('there is a fixture', () => {
  expect(versions).toContain('0.1.0');
});

const cases = versions.flatMap((version) => ['database', 'backup'].map((kind) => [kind, version]));

test.each(cases)('the %s of %s opens whole', async (kind, version) => {
  const { time, masterSecret, client, token, snoozed, head, rows } = JSON.parse(
    readFileSync(here(`${version}.json`), 'utf8'),
  );
  // The port is part of the issuer in the fixture's token.
  const environment: Record<string, string> = {
    ...(await freshEnvironment()),
    PORT: '3000',
    KEYWARD_SECRET: masterSecret,
  };
  if (kind === 'backup') {
    const file = join(environment.KEYWARD_DATA_DIR, 'backup');
    writeFileSync(file, fixture(version, 'backup'));
    await restore(readSettings(environment), file, () => undefined);
  } else {
    await loadDatabase(environment, version);
  }

  async function check() {
    const { reader, tables } = store();
    for (const [name, count] of Object.entries<number>(rows))
      expect(await reader.select().from(tables[name as 'accounts']), name).toHaveLength(
        name === 'roles' && version === '0.1.0' ? count + rows.organizations : count,
      );
    expect(await getRole(actor, 'iam.auditor')).toMatchObject({ builtIn: true });
    expect(await introspect('sample', token)).toMatchObject({ active: true, roles: ['db.reader'] });
    expect((await grantClientCredentials(client, { resources: [] }, undefined)).scope).toBe('db.reader');
    expect((await ssoClient('sample')).clientSecret).toBe('sample');
    expect((await listAccounts(actor, { q: '東京' })).serviceAccounts).toMatchObject([
      { id: 'tokyo-storefront' },
    ]);
    // A change of policy has every finding worked out again.
    await updatePolicy(actor, { accessTokenSeconds: 600 });
    await reviewEverything();
    const { findings } = await listFindings(actor);
    const { findings: stillSnoozed } = await listFindings(actor, { snoozed: true });
    expect(stillSnoozed.map(({ id }) => id).sort()).toEqual(snoozed.sort());
    expect(new Set([...findings, ...stillSnoozed].map(({ kind }) => kind))).toEqual(
      new Set(FINDING_KINDS.filter((each) => version !== '0.1.0' || !OPTIONAL_FINDINGS.includes(each))),
    );
    await updateAccount(actor, 'upgrade-check', { description: 'Changed after the upgrade.' });
    // The fixture's token is for Keyward, and stays good when its account gains a default API.
    await createApi(actor, {
      id: 'reports',
      audience: 'reports',
      roles: ['db.reader'],
      tokenAlgorithm: 'RS256',
    });
    await updateAccount(actor, 'upgrade-check', { defaultApi: 'reports' });
    const { access_token } = await grantClientCredentials(client, { resources: [] }, undefined);
    const required = { roles: ['db.reader'], permissions: [] };
    await checkToken(access_token, { orgId: 'sample', apiId: 'reports' }, required);
    expect((await introspect('sample', token)).active).toBe(true);
    await flushUsage();
    const { apis } = await listCallableApis(actor, 'upgrade-check');
    expect(apis.find(({ id }) => id === 'reports')?.lastTokenAt).toBe(new Date(time).toISOString());
    expect(await verifyChain(actor, { head })).toMatchObject({ intact: true });
  }
  await running(environment, check, { clock: () => time });
});

test('a role that an organization had named iam.auditor gains no rights, and the built-in one follows it', async () => {
  const { time, masterSecret } = JSON.parse(readFileSync(here('0.1.0.json'), 'utf8'));
  const environment: Record<string, string> = { ...(await freshEnvironment()), KEYWARD_SECRET: masterSecret };
  await loadDatabase(environment, '0.1.0');
  await runSql(
    environment,
    "insert into roles values ('sample', 'iam.auditor', 'Ours', '[]', 'iam.auditor', 0)",
  );

  async function check() {
    const member = await inviteMember(actor, { email: 'holder@example.com', roles: ['iam.auditor'] });
    const holder = { orgId: 'sample', principal: principalOf(member), origin: { via: 'console' } } as const;
    expect((await listAccounts(holder)).serviceAccounts).toEqual([]);
    expect(await getRole(actor, 'iam.auditor')).toMatchObject({ builtIn: false, description: 'Ours' });
    await removeMember(actor, member.id);
    await deleteRole(actor, 'iam.auditor');
    expect(await getRole(actor, 'iam.auditor')).toMatchObject({ builtIn: true });
  }
  await running(environment, check, { clock: () => time });
});
