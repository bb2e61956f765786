import type { Precondition } from '@/lib/contract/accounts';
import type { Body, PathOf, Query, Reply, RouteName, RouteWith } from '@/lib/contract/routes';
import type { Actor, Origin } from '@/lib/core/actor';
import type { Download } from '@/lib/oversight/exports/download';

/** `query` and `body` have the types that they should have. The use case still parses them. */
export interface Call<Name extends RouteName> {
  actor: Actor;
  path: PathOf<Name>;
  query: Query<Name>;
  body: Body<Name>;
  precondition: Precondition;
  /** For a client that has asked to hear how far long work has got. */
  progress?: (done: number, total: number) => void;
}

/** The same as it comes in, for code that serves every route. */
export interface RawCall {
  actor: Actor;
  path: Record<string, string>;
  query: Record<string, string | string[]>;
  body: unknown;
  precondition: Precondition;
  progress?: Call<RouteName>['progress'];
}

type Handler<Name extends RouteName> =
  Name extends RouteWith<'isPublic'>
    ? (call: { body: Body<Name>; origin: Origin }) => Promise<void>
    : (call: Call<Name>) => Promise<Name extends RouteWith<'produces'> ? Download : Reply<Name>>;

export type Handlers = { [Name in RouteName]: Handler<Name> };
