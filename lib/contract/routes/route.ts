import { z } from 'zod';

export interface Route {
  summary: string;
  /** `query` and `body` are the schemas that the use case validates with. */
  query?: z.ZodObject;
  body?: z.ZodType;
  /** An allow-list: a field that it lacks is not sent. Without one, the reply is 204. */
  reply?: z.ZodType;
  status?: 201;
  /** Whether it honours If-Match, with the `etag` of the account in its path. */
  conditional?: true;
  /** Of a POST that is not one transaction: it calls out or makes several changes, or it makes none. */
  runs?: 'inSteps' | 'withoutEffect';
  /** In place of the usual ones. */
  bodyLimits?: { bytes: number; values: number };
  /** The media types of the file that it sends in place of JSON. */
  produces?: string[];
  /** It needs no token, and its answer is always an empty 202. */
  isPublic?: true;
}

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** By method and path. A path is under `/v1/iam`, with its parameters in braces. */
export type Routes = Record<`${Method} /${string}`, Route>;

export type Page<Name extends string, Item> = Record<Name, Item[]> & {
  nextPageToken?: string;
  total?: number;
};

export function pageOf<Name extends string, Item>(
  name: Name,
  item: z.ZodType<Item>,
  { takesOffset = false } = {},
): z.ZodType<Page<Name, Item>> {
  const page = z.object({
    [name]: z.array(item),
    nextPageToken: z.string().optional().describe('Left out on the last page.'),
    ...(takesOffset && { total: z.int().optional().describe('Only when `offset` was given.') }),
  });
  return page as z.ZodType as z.ZodType<Page<Name, Item>>;
}
