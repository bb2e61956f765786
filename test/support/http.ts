import { instance } from './instance';

type Headers = Record<string, string>;

export async function send(method: string, path: string, body?: BodyInit, headers: Headers = {}) {
  const reply = await fetch(instance.url + path, { method, body, headers });
  const text = await reply.text();
  const isJson = text !== '' && /[/+]json(;|$)/.test(reply.headers.get('content-type') ?? '');
  return { status: reply.status, headers: reply.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

export type Reply = Awaited<ReturnType<typeof send>>;

/** A JSON client under one base path. `credentials` gives the headers that say who is calling. */
export function apiClient(credentials: () => Headers | Promise<Headers>, base = '/v1/iam') {
  const call = async (method: string, path: string, body?: unknown, headers: Headers = {}) =>
    send(method, base + path, body === undefined ? undefined : JSON.stringify(body), {
      'content-type': 'application/json',
      ...(await credentials()),
      ...headers,
    });
  return {
    call,
    credentials,
    get: (path: string, headers?: Headers) => call('GET', path, undefined, headers),
    delete: (path: string, headers?: Headers) => call('DELETE', path, undefined, headers),
    post: (path: string, body: unknown = {}, headers?: Headers) => call('POST', path, body, headers),
    put: (path: string, body: unknown, headers?: Headers) => call('PUT', path, body, headers),
    patch: (path: string, body: unknown, headers?: Headers) => call('PATCH', path, body, headers),
  };
}

export type Api = ReturnType<typeof apiClient>;

export const withToken = (token: string, base?: string) =>
  apiClient(() => ({ authorization: `Bearer ${token}` }), base);

/** The body of a reply that a test's set-up needs to have succeeded. */
export async function ok(pending: Promise<Reply>) {
  const reply = await pending;
  if (reply.status >= 300) throw new Error(`Expected success, got ${reply.status}: ${reply.text}`);
  return reply.body;
}

/** The status, reason and first field of a reply, to compare in one assertion. */
export async function outcome(pending: Reply | Promise<Reply>) {
  const { status, body } = await pending;
  return [status, body?.error?.reason, body?.error?.details[0]?.field].filter(Boolean).join(' ');
}

/** Follows page tokens to the end. */
export async function everyPage(api: Api, path: string, name: string) {
  const items = [];
  let pageToken = '';
  do {
    const page = await ok(api.get(`${path}${path.includes('?') ? '&' : '?'}pageToken=${pageToken}`));
    items.push(...page[name]);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return items;
}

export interface Secret {
  clientId: string;
  clientSecret: string;
}

export function basic(id: string, secret: string) {
  return { authorization: `Basic ${Buffer.from(`${id}:${secret}`).toString('base64')}` };
}

export function oauth(
  endpoint: string,
  { clientId, clientSecret }: Secret,
  form: Headers,
  headers?: Headers,
) {
  return send('POST', `/oauth/${endpoint}`, new URLSearchParams(form), {
    ...basic(clientId, clientSecret),
    ...headers,
  });
}

export function requestToken(secret: Secret, form: Headers = {}, headers?: Headers) {
  return oauth('token', secret, { grant_type: 'client_credentials', ...form }, headers);
}

export async function tokenFor(secret: Secret, form?: Headers): Promise<string> {
  return (await ok(requestToken(secret, form))).access_token;
}
