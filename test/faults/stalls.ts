import { ok } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { signInWithLink } from '@/lib/tenant/sign-ins/links';
import { signInCookieName } from '@/lib/tenant/sign-ins/sign-ins';
import { running } from '@/test/support/running';
import { fillTenant, type Ask, type Fullest } from './full-tenant';
import { bodyOf, ORG, tokenCall, type Call, type Instance, type Reply, type Secret } from './instance';
import { numbered, OVERSIZED, ROLES, text } from './largest';
import { startNeighbour } from './neighbours';
import { Probe } from './probe';

const AIM_MS = 250;

type Measured = (name: string, call: Call) => Promise<Reply>;

interface Described {
  parameters?: { name: string }[];
  requestBody?: {
    content: Record<string, { schema: { properties?: object; oneOf?: { properties: object }[] } }>;
  };
}

/** Every route of `/v1/iam` that the server itself lists, so that a new one cannot be left out. */
async function everyRoute(instance: Instance, measure: Measured, fullest: Fullest): Promise<void> {
  const document = await instance.send({ method: 'GET', path: '/v1/openapi.json', headers: {} });
  const { paths } = bodyOf(document) as { paths: Record<string, Record<string, Described>> };
  const routes = Object.entries(paths)
    .filter(([path]) => path.startsWith('/v1/iam'))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, route]) => ({
        path: path.slice(7),
        method: method.toUpperCase(),
        route,
      })),
    );
  // Deletions come last, and of those the parts before the whole.
  const rank = ({ method, path }: (typeof routes)[number]): number =>
    method === 'DELETE' ? 100 - path.length : 0;

  for (const { path, method, route } of routes.toSorted((a, b) => rank(a) - rank(b))) {
    const name = `${method} ${path}`;
    const target = path.replace(/([\w-]+)\/{\w+}/g, (_, kind: string) => `${kind}/${fullest[kind] ?? ''}`);
    const takes = (parameter: string): boolean =>
      route.parameters?.some((one) => one.name === parameter) ?? false;
    const query = `?${takes('pageSize') ? 'pageSize=500' : ''}${takes('roles') ? `roles=${ROLES.join()}` : ''}`;
    await measure(name, instance.asOwner(method, target + query));
    if (takes('q')) await measure(name, instance.asOwner(method, `${target}${query}&q=${text(255, 0)}`));
    if (method === 'GET')
      await measure(
        name,
        instance.asOwner(method, `${target}?${numbered(12_000, (n) => `k${n}=1`).join('&')}`),
      );

    const schema = route.requestBody?.content['application/json']?.schema;
    for (const { properties = {} } of schema ? (schema.oneOf ?? [schema]) : []) {
      const type = 'issuer' in properties ? 'federation' : 'publicKey';
      for (const field of Object.keys(properties)) {
        for (const value of OVERSIZED)
          await measure(
            name,
            instance.asOwner(method, target, { ...(schema?.oneOf && { type }), [field]: value }),
          );
      }
    }
  }
}

async function otherApis(instance: Instance, measure: Measured): Promise<void> {
  const yandex = '/iam/v1/serviceAccounts';
  const mongodb = `/api/atlas/v2/orgs/${ORG}/serviceAccounts`;
  const send = (method: string, path: string, body?: object): Promise<Reply> =>
    measure(`${method} ${path}`, { ...instance.asOwner(method, '', body), path });
  const uidOf = async (id: string): Promise<string> =>
    ((await instance.ask('GET', `/service-accounts/${id}`)) as { uid: string }).uid;
  const [shared, client] = [await uidOf('a200'), `${mongodb}/a0@${ORG}.iam`];

  for (const path of [
    `${yandex}?folderId=${ORG}&pageSize=1000`,
    `${yandex}/${shared}:listAccessBindings?pageSize=1000`,
    `${yandex}/${shared}/operations?pageSize=1000`,
    ...[mongodb, `${client}/accessList`, `${client}/groups`].map((list) => `${list}?itemsPerPage=500`),
  ])
    bodyOf(await send('GET', path));
  // An owner has every role of an API, with all their permissions.
  const { clientSecret } = (await instance.ask(
    'POST',
    '/service-accounts/bootstrap/credentials',
    {},
  )) as Secret;
  const grant = {
    grant_type: 'client_credentials',
    client_id: `bootstrap@${ORG}.iam`,
    client_secret: clientSecret,
  };
  const issued = await measure('POST /oauth/token', {
    method: 'POST',
    path: '/oauth/token',
    headers: {},
    body: JSON.stringify({ ...grant, audience: text(500, 0) }),
  });
  const { access_token: token } = bodyOf(issued) as { access_token: string };
  const query = numbered(500, (n) => `permission=${text(128, `${ROLES[99] ?? ''} ${n % 200}`)}`).join('&');
  bodyOf(
    await measure('the check', {
      method: 'GET',
      path: `/orgs/${ORG}/apis/api-0/check?${query}`,
      headers: { authorization: `Bearer ${token}` },
    }),
  );
  bodyOf(await send('POST', '/oauth/introspect', { token }));

  const posts = {
    [yandex]: 'labels',
    [`${yandex}/${shared}:setAccessBindings`]: 'accessBindings',
    [`${yandex}/${shared}:updateAccessBindings`]: 'accessBindingDeltas',
    '/iam/v1/keys': 'description',
    '/iam/v1/tokens': 'jwt',
    [mongodb]: 'roles',
    [`${client}/secrets`]: 'secretExpiresAfterHours',
    '/oauth/token': 'resource',
    '/oauth/introspect': 'token',
    '/oauth/revoke': 'token',
  };
  for (const [path, field] of Object.entries(posts))
    for (const value of OVERSIZED) await send('POST', path, { [field]: value });
}

/** As an owner. Each page's code is loaded before the tenant is filled. */
async function consolePages(
  instance: Instance,
  measure: Measured,
): Promise<(fullest?: Fullest) => Promise<void>> {
  const link = await instance.run('login-link', '--org', ORG, '--email', 'owner@example.com', '--owner');
  const cookie = await running(instance.settings, async () => {
    const { token } = await signInWithLink(new URL(link).searchParams.get('token') ?? '', { via: 'console' });
    return `${signInCookieName()}=${token}`;
  });
  const lists = ['service-accounts', 'projects', 'roles', 'apis', 'members', 'webhooks'];
  const others = [
    '',
    'audit-log',
    'groups',
    'deleted-accounts',
    'policy',
    'api-reference',
    'reviews',
    'mail',
    'configuration',
  ];
  return async (fullest) => {
    for (const page of [
      ...lists,
      ...others,
      ...lists.map((list) => `${list}/${fullest?.[list] ?? 'none'}`),
    ]) {
      const call = { method: 'GET', path: `/${page}`, headers: { cookie } };
      if (fullest) ok((await measure(`the page /${page}`, call)).status === 200, `/${page} did not open.`);
      else await instance.send(call);
    }
  };
}

/** Sends each route the largest input that the limits allow, on a full tenant, and times another tenant's tokens. */
export async function stallOtherTenant(instance: Instance): Promise<string> {
  const other = JSON.parse(await instance.run('bootstrap', '--org', 'other')) as Secret;
  const waits = new Map<string, number>();
  let calls = 0;
  const measure: Measured = async (name, call) => {
    const reply = await instance.send(call);
    ok(reply.status > 0 && reply.status < 500, `${name} gave ${reply.status}: ${reply.text.slice(0, 200)}`);
    waits.set(name, Math.max(waits.get(name) ?? 0, await probe.longestWait()));

    calls += 1;
    return reply;
  };
  const ask: Ask = async (route, values = [], body, as) => {
    const [method = '', path = ''] = route.split(' ');
    const target = values.reduce((filled, value) => filled.replace(/{\w+}/, value), path);
    const call = instance.asOwner(method, target, body);
    if (as) call.headers.authorization = `Bearer ${await instance.tokenFor(as as Secret)}`;
    return bodyOf(await measure(route, call)) as Record<string, string>;
  };

  const openPages = await consolePages(instance, measure);
  await openPages();
  const neighbour = await startNeighbour();
  const probe = new Probe(instance.server.url, tokenCall(other));
  try {
    await probe.longestWait();
    const fullest = await fillTenant(ask, neighbour.url);
    await openPages(fullest);
    await otherApis(instance, measure);
    await everyRoute(instance, measure, fullest);
  } finally {
    await probe.stop();
    neighbour.stop();
  }

  const longest = [...waits].toSorted(([, a], [, b]) => b - a).slice(0, 3);
  const memory = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${instance.server.pid}/status`, 'utf8'))?.[1];
  const report =
    `in ${calls} calls, another tenant's token waited longest during ` +
    `${longest.map(([name, ms]) => `${name.slice(0, 70)} (${Math.round(ms)} ms)`).join(', ')}; ` +
    `the server held at most ${Math.round(Number(memory) / 1024)} MB`;
  return (longest[0]?.[1] ?? 0) < AIM_MS ? report : `MISSED the aim of ${AIM_MS} ms: ${report}`;
}
