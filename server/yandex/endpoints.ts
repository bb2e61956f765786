import { notFound } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { runtime } from '@/lib/platform/runtime';
import type { Json } from './messages';
import * as requests from './requests';

/** Where clients look up each service. With no gRPC listener there is none to name. */
function endpoints(): Json[] {
  const { grpc } = runtime().settings;
  return grpc ? ['endpoint', 'iam', 'operation'].map((id) => ({ id, address: grpc.address })) : [];
}

export const list = (): Json => ({ endpoints: endpoints() });

export function get(request: Json): Json {
  const { apiEndpointId } = parseInput(requests.aboutEndpoint, request);
  const endpoint = endpoints().find(({ id }) => id === apiEndpointId);
  if (!endpoint) throw notFound('Endpoint');
  return endpoint;
}
