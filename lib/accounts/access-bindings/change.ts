import { inArray } from 'drizzle-orm';
import type { z } from 'zod';
import { inBatches, t, type ShareRow, type AccountRow } from '@/db';
import {
  changeAccessBindingsSchema,
  MAX_ACCESS_BINDINGS,
  setAccessBindingsSchema,
  type AccessBindingList,
  type GivenBinding,
} from '@/lib/contract/access-bindings';
import type { Precondition } from '@/lib/contract/accounts';
import type { Action } from '@/lib/contract/actions';
import { TOKEN_CREATOR } from '@/lib/contract/constants';
import { openAccount } from '@/lib/core/account-access';
import type { Actor } from '@/lib/core/actor';
import { change, type ChangeContext } from '@/lib/core/audit/change';
import type { Attempt } from '@/lib/core/audit/refusal';
import { requireOwnIdentity, requireTakeover } from '@/lib/core/escalation';
import { madeBy } from '@/lib/core/maker';
import { conflict } from '@/lib/platform/errors';
import { newId } from '@/lib/platform/identifiers';
import { parseInput } from '@/lib/platform/input';
import { subjectNames } from '@/lib/tenant/roles/subject-names';
import { currentIssuer } from '@/lib/tenant/sso/connection';
import { requireUnchanged, saveAccount } from '../fields';
import { aboutAccount } from '../present';
import { bindingsOn, presentBindings } from './read';
import { identify, keyOfBinding, requireSubject } from './subjects';

interface Edit {
  action: Action;
  /** Whether the steps start from no binding at all. */
  replaces: boolean;
  steps: { adds: boolean; binding: GivenBinding; field: string }[];
}

type Spelling = Pick<ShareRow, 'subjectAlias' | 'subjectEmail'>;

/** How the Yandex Cloud API named a member. A change through another API keeps it. */
function spellingOf({ subject: { type, id, alias } }: GivenBinding, known: Spelling | undefined): Spelling {
  if (type === 'member' && alias) return { subjectAlias: alias, subjectEmail: id.includes('@') ? id : null };
  return { subjectAlias: known?.subjectAlias ?? null, subjectEmail: known?.subjectEmail ?? null };
}

const isRespelled = (row: Spelling, before = row): boolean =>
  before.subjectAlias !== row.subjectAlias || before.subjectEmail !== row.subjectEmail;

/** What the steps come to in the end: a binding that is added and removed again is neither. */
async function netEffect(
  context: ChangeContext,
  account: AccountRow,
  { replaces, steps }: Edit,
): Promise<{
  added: ShareRow[];
  removed: ShareRow[];
  renamed: ShareRow[];
  total: number;
}> {
  const made = await madeBy(context, account);
  const provider = await currentIssuer(context);
  const before = new Map((await bindingsOn(context, account)).map((row) => [keyOfBinding(row), row]));
  const after = new Map(replaces ? [] : before);
  for (const { adds, binding, field } of steps) {
    const named = await identify(context, binding, provider);
    const key = keyOfBinding(named);
    if (!adds) after.delete(key);
    else {
      const known = after.get(key) ?? before.get(key);
      if (!known) await requireSubject(context, named, field);
      const place = { id: newId(), orgId: account.orgId, accountUid: account.uid };
      after.set(key, { ...named, ...place, ...made, ...known, ...spellingOf(binding, known) });
    }
  }
  const missingFrom = (others: Map<string, ShareRow>) => (row: ShareRow) => !others.has(keyOfBinding(row));
  return {
    added: [...after.values()].filter(missingFrom(before)),
    removed: [...before.values()].filter(missingFrom(after)),
    renamed: [...after].filter(([key, row]) => isRespelled(row, before.get(key))).map(([, row]) => row),
    total: after.size,
  };
}

/** An operation holds only the bindings that it changed, since an account may have a thousand. */
async function snapshotOf(context: ChangeContext, rows: ShareRow[]): Promise<Attempt['after']> {
  const nameOf = await subjectNames(context, rows);
  return {
    accessBindings: rows.map((row) => ({
      roleId: row.roleId,
      subject: {
        type: row.subjectType,
        id: row.subjectId,
        name: nameOf(row),
        alias: row.subjectAlias ?? undefined,
        email: row.subjectEmail ?? undefined,
      },
    })),
  };
}

function editBindings(
  actor: Actor,
  reference: string,
  precondition: Precondition,
  readEdit: () => Edit,
): Promise<AccessBindingList> {
  return change(actor, async (context) => {
    const { db } = context;
    const account = await openAccount(context, reference, 'share');
    const edit = readEdit();
    requireUnchanged(account, precondition);
    const { added, removed, renamed, total } = await netEffect(context, account, edit);
    if (total > MAX_ACCESS_BINDINGS) {
      const message = `An account has at most ${MAX_ACCESS_BINDINGS} access bindings.`;
      throw conflict('ACCESS_BINDING_LIMIT', message);
    }
    const attempt = {
      ...aboutAccount(edit.action, account),
      before: await snapshotOf(context, removed),
      after: await snapshotOf(context, added),
    };
    if (added.length > 0) requireOwnIdentity(context, attempt);
    // Whoever the other roles let in meets rules 2 and 3 for themselves.
    if (added.some(({ roleId }) => roleId === TOKEN_CREATOR))
      await requireTakeover(context, account, attempt);

    const removedIds = [...removed, ...renamed].map(({ id }) => id);
    await db.delete(t.accessBindings).where(inArray(t.accessBindings.id, removedIds));
    for (const batch of inBatches([...added, ...renamed])) await db.insert(t.accessBindings).values(batch);
    await saveAccount(context, account);
    return { result: await presentBindings(context, await bindingsOn(context, account)), operation: attempt };
  });
}

export function setAccessBindings(
  actor: Actor,
  reference: string,
  input: z.input<typeof setAccessBindingsSchema>,
  precondition: Precondition = {},
): Promise<AccessBindingList> {
  return editBindings(actor, reference, precondition, () => ({
    action: 'account.access-bindings.set',
    replaces: true,
    steps: parseInput(setAccessBindingsSchema, input).accessBindings.map((binding, index) => ({
      adds: true,
      binding,
      field: `accessBindings[${index}]`,
    })),
  }));
}

/** Applies the deltas in order. Adding what is there, or removing what is not, is no error. */
export function changeAccessBindings(
  actor: Actor,
  reference: string,
  input: z.input<typeof changeAccessBindingsSchema>,
  precondition: Precondition = {},
): Promise<AccessBindingList> {
  return editBindings(actor, reference, precondition, () => ({
    action: 'account.access-bindings.update',
    replaces: false,
    steps: parseInput(changeAccessBindingsSchema, input).deltas.map(({ action, accessBinding }, index) => ({
      adds: action === 'ADD',
      binding: accessBinding,
      field: `deltas[${index}].accessBinding`,
    })),
  }));
}
