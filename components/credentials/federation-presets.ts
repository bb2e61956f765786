import type { FieldError } from '@/lib/contract/errors';
import type { FederationRule } from '@/lib/contract/federation';
import type { Body } from '@/lib/contract/routes';
import { claimChoicesFromText } from './claims-text';

/** What was typed, by the name of its field. */
export type Answers = Partial<Record<string, string>>;

export interface Question {
  /** A question that is named for a field of the rule also shows the server's errors about that field. */
  name: string;
  label: string;
  hint?: string;
  placeholder?: string;
  initial?: string;
  optional?: boolean;
  /** Shares its row with another. */
  half?: boolean;
  multiline?: boolean;
  /** Labels by value. The first is the initial one. */
  choices?: Record<string, string>;
  format?: [pattern: RegExp, refusal: string];
}

type RuleInput = Extract<Body<'POST /service-accounts/{id}/credentials'>, { type: 'federation' }>;
type Rule = Pick<RuleInput, 'issuer' | 'audience' | 'subject' | 'claims'> & Pick<FederationRule, 'claims'>;

export interface Preset {
  label: string;
  questions: (answers: Answers) => Question[];
  /** Present where the issuer may be out of Keyward's reach. */
  keySetHint?: string;
  rule: (answer: (name: string) => string) => Rule;
}

/** Names can pass to someone else after a rename or a deletion. Ids cannot, so no preset goes without them. */
function numericId(name: string, label: string, hint: string): Question {
  return { name, label, hint, half: true, format: [/^[1-9]\d*$/, 'Must be the numeric ID, in digits.'] };
}

function uuid(name: string, label: string, hint: string): Question {
  const pattern = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
  return { name, label, hint, half: true, format: [pattern, 'Must be the ID, a UUID in lowercase.'] };
}

const JOBS = { branch: 'Branch', tag: 'Tag', environment: 'Environment' };

function whichJobs({ jobs = 'branch' }: Answers, choices: Record<string, string>, hint?: string): Question[] {
  const kind = { name: 'jobs', label: 'Jobs to allow', hint, choices, half: jobs !== 'any' };
  if (jobs === 'any') return [kind];
  const label = `${choices[jobs] ?? ''} name`;
  return [kind, { name: 'ref', label, half: true, hint: 'May end in *, as in release/*.' }];
}

const github: Preset = {
  label: 'GitHub Actions',
  questions: (answers) => [
    {
      name: 'repository',
      label: 'Repository',
      placeholder: 'owner/repository',
      hint: 'Or its URL. Use the same capitals as GitHub does.',
      format: [/^[\w-]+\/[\w.-]+$/, 'Must be owner/repository.'],
    },
    numericId('ownerId', 'Owner ID', 'gh api repos/OWNER/REPO --jq .owner.id'),
    numericId('repositoryId', 'Repository ID', 'gh api repos/OWNER/REPO --jq .id'),
    ...whichJobs(
      answers,
      { ...JOBS, any: 'Any job, pull requests too' },
      'A job with an environment matches by that alone.',
    ),
    { name: 'issuer', label: 'Issuer', initial: 'https://token.actions.githubusercontent.com' },
  ],
  rule: (answer) => {
    const [ownerId, repositoryId] = [answer('ownerId'), answer('repositoryId')];
    // With both ids pinned, this also matches a repository whose subjects have only the names.
    const repository = `${answer('repository').replace('/', () => `@${ownerId}/`)}@${repositoryId}`;
    const ref = answer('ref').replaceAll(':', '%3A');
    const contexts: Answers = {
      branch: `ref:refs/heads/${ref}`,
      tag: `ref:refs/tags/${ref}`,
      environment: `environment:${ref}`,
      any: '*',
    };
    return {
      issuer: answer('issuer'),
      subject: `repo:${repository}:${contexts[answer('jobs')] ?? ''}`,
      claims: { repository_owner_id: ownerId, repository_id: repositoryId },
    };
  },
};

const gitlab: Preset = {
  label: 'GitLab CI',
  questions: (answers) => [
    {
      name: 'project',
      label: 'Project path',
      placeholder: 'group/subgroup/project',
      format: [/^[\w.-]+(\/[\w.-]+)+$/, 'Must be the full path, as in group/project.'],
    },
    numericId('namespaceId', 'Namespace ID', '$CI_PROJECT_NAMESPACE_ID in any of its jobs.'),
    numericId('projectId', 'Project ID', '$CI_PROJECT_ID, or under Settings, General.'),
    ...whichJobs(answers, { branch: JOBS.branch, tag: JOBS.tag, any: 'Any job' }),
    {
      name: 'issuer',
      label: 'Issuer',
      initial: 'https://gitlab.com',
      hint: 'Or the URL of your own GitLab.',
    },
  ],
  keySetHint: 'Only if Keyward cannot reach your GitLab: what it serves at /oauth/discovery/keys.',
  rule: (answer) => {
    const ref = answer('jobs') === 'any' ? '*' : `ref_type:${answer('jobs')}:ref:${answer('ref')}`;
    return {
      issuer: answer('issuer'),
      subject: `project_path:${answer('project')}:${ref}`,
      // In a merge request from a fork, these are the fork's. The job_* claims would let its code in.
      claims: { namespace_id: answer('namespaceId'), project_id: answer('projectId') },
    };
  },
};

const SLUG: Question['format'] = [/^[a-z\d][a-z\d_-]*$/, 'Must be the slug, as in the pipeline’s URL.'];

const buildkite: Preset = {
  label: 'Buildkite',
  questions: (answers) => [
    { name: 'organization', label: 'Organization slug', half: true, format: SLUG },
    { name: 'pipeline', label: 'Pipeline slug', half: true, format: SLUG },
    uuid('organizationId', 'Organization ID', '$BUILDKITE_ORGANIZATION_ID in any of its jobs.'),
    uuid('pipelineId', 'Pipeline ID', '$BUILDKITE_PIPELINE_ID in any of its jobs.'),
    ...whichJobs(answers, { branch: JOBS.branch, tag: JOBS.tag, any: 'Any job, pull requests too' }),
    { name: 'issuer', label: 'Issuer', initial: 'https://agent.buildkite.com' },
  ],
  rule: (answer) => {
    // The commit and the step follow the ref.
    const name = answer('ref').endsWith('*') ? answer('ref') : `${answer('ref')}:commit:*`;
    const refs: Answers = { branch: `ref:refs/heads/${name}`, tag: `ref:refs/tags/${name}` };
    return {
      issuer: answer('issuer'),
      subject: `organization:${answer('organization')}:pipeline:${answer('pipeline')}:${refs[answer('jobs')] ?? '*'}`,
      claims: { organization_id: answer('organizationId'), pipeline_id: answer('pipelineId') },
    };
  },
};

const circleci: Preset = {
  label: 'CircleCI',
  questions: () => [
    uuid('organizationId', 'Organization ID', 'Under Organization Settings, Overview.'),
    uuid('projectId', 'Project ID', 'Under Project Settings, Overview.'),
    {
      name: 'branch',
      label: 'Branch name',
      optional: true,
      hint: 'Leave it empty to allow any job of the project.',
      format: [/^[^\s*]+$/, 'Must be one branch, with no wildcard.'],
    },
  ],
  rule: (answer) => ({
    issuer: `https://oidc.circleci.com/org/${answer('organizationId')}`,
    // The user who started the job comes before the ref, so the ref is pinned by its claim.
    subject: `org/${answer('organizationId')}/project/${answer('projectId')}/user/*`,
    claims: answer('branch') ? { 'oidc.circleci.com/vcs-ref': `refs/heads/${answer('branch')}` } : {},
  }),
};

const KUBERNETES_NAME: Question['format'] = [
  /^[a-z\d.-]+$/,
  'Must be lowercase letters, digits, - and dots.',
];

const kubernetes: Preset = {
  label: 'Kubernetes',
  questions: () => [
    {
      name: 'issuer',
      label: 'Issuer',
      placeholder: 'https://cluster.example.com',
      hint: 'kubectl get --raw /.well-known/openid-configuration shows it.',
    },
    { name: 'namespace', label: 'Namespace', half: true, format: KUBERNETES_NAME },
    { name: 'serviceAccount', label: 'Kubernetes service account', half: true, format: KUBERNETES_NAME },
    {
      name: 'uid',
      label: 'Its UID',
      optional: true,
      hint: 'Its metadata.uid. With it, a later service account of the same name is refused.',
    },
  ],
  keySetHint: 'Only if Keyward cannot reach the issuer: kubectl get --raw /openid/v1/jwks',
  rule: (answer) => ({
    issuer: answer('issuer'),
    subject: `system:serviceaccount:${answer('namespace')}:${answer('serviceAccount')}`,
    claims: answer('uid') ? { 'kubernetes.io': { serviceaccount: { uid: answer('uid') } } } : {},
  }),
};

const custom: Preset = {
  label: 'Another issuer, or SPIFFE',
  questions: () => [
    {
      name: 'issuer',
      label: 'Issuer',
      placeholder: 'https://issuer.example.com',
      hint: 'The iss claim. With a key set it need not be a URL. For SPIFFE tokens that have none: spiffe://TRUST-DOMAIN',
    },
    {
      name: 'audience',
      label: 'Audience',
      optional: true,
      hint: 'Your organization’s issuer when left empty.',
    },
    {
      name: 'subject',
      label: 'Subject',
      hint: 'The sub claim. It may end in * after the owner’s whole name, as in organization:acme:*.',
    },
    {
      name: 'claims',
      label: 'Claims',
      optional: true,
      multiline: true,
      placeholder: 'name=value',
      hint: 'One name=value on each line; all must match. Repeat a name to allow either value. Join nested names with dots.',
    },
  ],
  keySetHint:
    'A JWK set or a SPIFFE bundle. Only if Keyward cannot fetch the keys by the issuer’s discovery document.',
  rule: (answer) => ({
    issuer: answer('issuer'),
    audience: answer('audience') || undefined,
    subject: answer('subject'),
    claims: claimChoicesFromText(answer('claims')),
  }),
};

export const PRESETS = { github, gitlab, buildkite, circleci, kubernetes, custom };

export function answerTo({ name, initial, choices = {} }: Question, answers: Answers): string {
  return answers[name] ?? initial ?? Object.keys(choices)[0] ?? '';
}

/** The path in what a browser's bar or a clone button gives. */
function repositoryPath(text = ''): string {
  return text
    .trim()
    .replace(/^(\w+:\/\/[^/]+\/|git@[^:]+:|(github|gitlab)\.com\/)|\/-\/.*|[?#].*|(\.git)?\/*$/g, '');
}

/** People paste a whole ref for a name, and a URL for a repository. */
function understood(answers: Answers): Answers {
  const [, kind, name = answers.ref] = /^\s*refs\/(heads|tags)\/(.*)/.exec(answers.ref ?? '') ?? [];
  const isUrl = /[:.][^/]*\//.test(answers.repository ?? '');
  return {
    ...answers,
    ...(kind && answers.jobs !== 'any' && { ref: name, jobs: kind === 'tags' ? 'tag' : 'branch' }),
    branch: answers.branch?.replace(/^\s*refs\/heads\//, ''),
    repository: repositoryPath(answers.repository)
      .split('/', isUrl ? 2 : undefined)
      .join('/'),
    project: repositoryPath(answers.project),
  };
}

/** The rule that the answers make, or what is wrong with them. The server judges the rule itself. */
export function ruleFrom(preset: Preset, typed: Answers): { rule: Rule } | { errors: FieldError[] } {
  const answers = understood(typed);
  const given = preset
    .questions(answers)
    .map((question) => ({ ...question, answer: answerTo(question, answers).trim() }));
  const errors = given.flatMap(({ name: field, answer, optional, format }) => {
    if (!answer) return optional ? [] : [{ field, message: 'Must not be empty.' }];
    return format && !format[0].test(answer) ? [{ field, message: format[1] }] : [];
  });
  if (errors.length > 0) return { errors };
  return { rule: preset.rule((name) => given.find((question) => question.name === name)?.answer ?? '') };
}
