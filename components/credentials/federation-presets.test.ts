import { generateKeyPairSync } from 'node:crypto';
import { SignJWT } from 'jose';
import { beforeAll, expect, test } from 'vitest';
import { present } from '@/test/support/assertions';
import { ok } from '@/test/support/http';
import { useInstance } from '@/test/support/instance';
import { createTenant, type Tenant } from '@/test/support/tenant';
import { PRESETS, ruleFrom, type Answers, type Preset } from './federation-presets';

const GITHUB = { repository: 'octo-org/octo-repo', ownerId: '123456', repositoryId: '456789', ref: 'main' };
const GITLAB = { project: 'my-group/my-project', namespaceId: '72', projectId: '20', ref: 'main' };
const CLUSTER = {
  issuer: 'https://my-cluster.example.com',
  namespace: 'my-namespace',
  serviceAccount: 'my-serviceaccount',
};

/** The claims that matter here, with the names and the forms of each platform's documentation. */
const github = (sub: string, ownerId = '123456', repositoryId = '456789') => ({
  iss: 'https://token.actions.githubusercontent.com',
  sub,
  repository_owner_id: ownerId,
  repository_id: repositoryId,
});
const gitlab = (ref: string, namespaceId = '72', projectId = '20') => ({
  iss: 'https://gitlab.com',
  sub: `project_path:my-group/my-project:${ref}`,
  namespace_id: namespaceId,
  project_id: projectId,
});
const pod = (namespace: string, uid: string) => ({
  iss: CLUSTER.issuer,
  sub: `system:serviceaccount:${namespace}:my-serviceaccount`,
  'kubernetes.io': { namespace, serviceaccount: { name: 'my-serviceaccount', uid } },
});

const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });

useInstance();
let org: Tenant;
beforeAll(async () => {
  org = await createTenant();
});

/** Adds the preset's rule to an account, with a pasted key set so that no issuer is called. */
async function admission(preset: Preset, answers: Answers) {
  const made = ruleFrom(preset, answers);
  if ('errors' in made) throw new Error(JSON.stringify(made.errors));
  const { path, clientId } = await org.account();
  const jwks = { keys: [publicKey.export({ format: 'jwk' })] };
  await ok(org.owner.post(`${path}/credentials`, { type: 'federation', ...made.rule, jwks }));
  return async (claims: object) => {
    const assertion = await new SignJWT({ aud: org.issuer, ...claims })
      .setProtectedHeader({ alg: 'RS256' })
      .setExpirationTime('5m')
      .sign(privateKey);
    return (await present(assertion, clientId)).status === 200;
  };
}

test.each([
  [{}, 'repo:octo-org@123456/octo-repo@456789:ref:refs/heads/main'],
  [{ jobs: 'any' }, 'repo:octo-org@123456/octo-repo@456789:pull_request'],
  [{}, 'repo:octo-org/octo-repo:ref:refs/heads/main'],
  [{ jobs: 'tag', ref: 'v*' }, 'repo:octo-org/octo-repo:ref:refs/tags/v1'],
  [{ jobs: 'environment', ref: 'Production:V1' }, 'repo:octo-org/octo-repo:environment:Production%3AV1'],
])('GitHub with %o admits %s, but not a new holder of the name', async (answers, sub) => {
  const admits = await admission(PRESETS.github, { ...GITHUB, ...answers });
  expect(await admits(github(sub))).toBe(true);
  expect(await admits(github(sub, '999'))).toBe(false);
  expect(await admits(github(sub, '123456', '999'))).toBe(false);
  expect(await admits(github(sub.replace('octo-org', 'octo-org-2')))).toBe(false);
});

test.each([
  [{}, 'ref_type:branch:ref:main'],
  [{ jobs: 'tag', ref: 'v*' }, 'ref_type:tag:ref:v1'],
  [{ jobs: 'any' }, 'ref_type:branch:ref:feature-branch-1'],
])('GitLab with %o admits %s, but not a new holder of the path', async (answers, ref) => {
  const admits = await admission(PRESETS.gitlab, { ...GITLAB, ...answers });
  expect(await admits(gitlab(ref))).toBe(true);
  expect(await admits(gitlab(ref, '999'))).toBe(false);
  expect(await admits(gitlab(ref, '72', '999'))).toBe(false);
});

const [ORG_ID, PROJECT_ID, OTHER_ID] = ['1', '2', '3'].map((n) => `0184990a-477b-4fa8-9968-49607448300${n}`);

test.each([
  [{}, 'heads/main', 'heads/main-2'],
  [{ ref: 'release/*' }, 'heads/release/1', 'heads/main'],
  [{ jobs: 'tag', ref: 'v1' }, 'tags/v1', 'heads/v1'],
])('Buildkite with %o admits any commit of %s, but not %s', async (answers, ref, otherRef) => {
  const admits = await admission(PRESETS.buildkite, {
    ...{ organization: 'acme', pipeline: 'web', organizationId: ORG_ID, pipelineId: PROJECT_ID, ref: 'main' },
    ...answers,
  });
  const job = (at: string, pipelineId = PROJECT_ID) => ({
    iss: 'https://agent.buildkite.com',
    sub: `organization:acme:pipeline:web:ref:refs/${at}:commit:9f31820:step:build`,
    organization_id: ORG_ID,
    pipeline_id: pipelineId,
  });
  expect(await admits(job(ref))).toBe(true);
  expect(await admits(job(otherRef))).toBe(false);
  expect(await admits(job(ref, OTHER_ID))).toBe(false);
});

test('CircleCI admits one branch of one project, whoever starts the job', async () => {
  const answers = { organizationId: ORG_ID, projectId: PROJECT_ID, branch: 'main' };
  const admits = await admission(PRESETS.circleci, answers);
  const job = (project = PROJECT_ID, ref = 'refs/heads/main') => ({
    iss: `https://oidc.circleci.com/org/${ORG_ID}`,
    sub: `org/${ORG_ID}/project/${project}/user/${OTHER_ID}/vcs-origin/github.com/acme/web/vcs-ref/${ref}`,
    'oidc.circleci.com/vcs-ref': ref,
  });
  expect(await admits(job())).toBe(true);
  expect(await admits(job(OTHER_ID))).toBe(false);
  expect(await admits(job(PROJECT_ID, 'refs/heads/next'))).toBe(false);
});

test('a claim on two lines admits either value', async () => {
  const token = { iss: 'build-farm', sub: 'nightly' };
  const claims = 'ref=main\nref=next';
  const admits = await admission(PRESETS.custom, { issuer: token.iss, subject: token.sub, claims });
  for (const ref of ['main', 'next']) expect(await admits({ ...token, ref })).toBe(true);
  expect(await admits({ ...token, ref: 'other' })).toBe(false);
});

test('Kubernetes admits one service account of one namespace', async () => {
  const admits = await admission(PRESETS.kubernetes, { ...CLUSTER, uid: 'first' });
  expect(await admits(pod('my-namespace', 'first'))).toBe(true);
  expect(await admits(pod('my-namespace', 'second'))).toBe(false);
  expect(await admits(pod('other', 'first'))).toBe(false);
});

test('a custom rule has its own audience, and claims by dotted name', async () => {
  const token = { ...pod('jobs', 'first'), aud: 'keyward' };
  const answers = { issuer: token.iss, subject: token.sub, audience: 'keyward' };
  const admits = await admission(PRESETS.custom, {
    ...answers,
    claims: 'kubernetes.io.serviceaccount.uid = first\n',
  });
  expect(await admits(token)).toBe(true);
  expect(await admits({ ...token, ...pod('jobs', 'second') })).toBe(false);
  expect(await admits({ ...token, aud: org.issuer })).toBe(false);
});

test('no rule is made without the numeric ids', () => {
  expect(ruleFrom(PRESETS.github, { ...GITHUB, ownerId: ' ', repositoryId: 'R_kgDO' })).toMatchObject({
    errors: [{ field: 'ownerId' }, { field: 'repositoryId' }],
  });
  expect(ruleFrom(PRESETS.gitlab, { project: GITLAB.project, jobs: 'any' })).toMatchObject({
    errors: [{ field: 'namespaceId' }, { field: 'projectId' }],
  });
});

test.each([
  ['https://github.com/acme/shop', 'refs/heads/main', 'refs/heads/main'],
  [' git@github.com:acme/shop.git ', 'refs/tags/v1*', 'refs/tags/v1*'],
  ['github.com/acme/shop/tree/main/src?plain=1', 'release/1', 'refs/heads/release/1'],
])('the GitHub form understands %j and %j', (repository, ref, whole) => {
  expect(ruleFrom(PRESETS.github, { repository, ref, ownerId: '1', repositoryId: '2' })).toMatchObject({
    rule: { subject: `repo:acme@1/shop@2:ref:${whole}` },
  });
});
