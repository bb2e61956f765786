import type { z } from 'zod';
import { accessBindingRoutes } from './access-bindings';
import { accountabilityRoutes } from './accountability';
import { accountRoutes } from './accounts';
import { apiRoutes } from './apis';
import { auditRoutes } from './audit';
import { configRoutes } from './config';
import { credentialRoutes } from './credentials';
import { findingRoutes } from './findings';
import { memberRoutes } from './members';
import { projectRoutes } from './projects';
import { roleRoutes } from './roles';
import type { Method, Route, Routes } from './route';
import { settingsRoutes } from './settings';
import { webhookRoutes } from './webhooks';

/** In the order, and under the headings, of the reference. */
const SECTIONS = {
  'Service accounts': accountRoutes,
  Credentials: credentialRoutes,
  'Access bindings': accessBindingRoutes,
  'Findings and use': findingRoutes,
  Accountability: accountabilityRoutes,
  Projects: projectRoutes,
  Roles: roleRoutes,
  APIs: apiRoutes,
  Members: memberRoutes,
  'Audit log': auditRoutes,
  Webhooks: webhookRoutes,
  Settings: settingsRoutes,
  'Configuration as code': configRoutes,
};

type Section = (typeof SECTIONS)[keyof typeof SECTIONS];
type NamesIn<Each> = Each extends object ? keyof Each : never;

/** Such as `GET /roles/{slug}`. The console, the server and the command line take their types from it. */
export type RouteName = NamesIn<Section>;

type RouteOf<Name extends RouteName> = Extract<Section, Record<Name, Route>>[Name];

/** The names of the routes that have a field. */
export type RouteWith<Field extends keyof Route> = {
  [Name in RouteName]: Field extends keyof RouteOf<Name> ? Name : never;
}[RouteName];

export type Query<Name extends RouteName> =
  RouteOf<Name> extends { query: infer Schema } ? z.input<Schema> : never;
export type Body<Name extends RouteName> =
  RouteOf<Name> extends { body: infer Schema } ? z.input<Schema> : never;
export type Reply<Name extends RouteName> =
  RouteOf<Name> extends { reply: infer Schema } ? z.output<Schema> : Awaited<Promise<void>>;

type ParametersIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParametersIn<Rest>
  : never;
export type PathOf<Name extends RouteName> = Record<ParametersIn<Name>, string>;

export interface ListedRoute extends Route {
  name: RouteName;
  method: Method;
  path: string;
  section: string;
}

export const ROUTES: ListedRoute[] = Object.entries<Routes>(SECTIONS).flatMap(([section, routes]) =>
  Object.entries(routes).map(([name, route]) => {
    const [method, path] = name.split(' ') as [Method, string];
    return { ...route, name: name as RouteName, method, path, section };
  }),
);

export function takesIdempotencyKey({ method, reply, runs }: ListedRoute): boolean {
  return method === 'POST' && reply !== undefined && runs !== 'withoutEffect';
}
