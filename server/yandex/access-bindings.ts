import { changeAccessBindings, setAccessBindings } from '@/lib/accounts/access-bindings/change';
import { listAccessBindings } from '@/lib/accounts/access-bindings/read';
import { MAX_ACCESS_BINDINGS, type AccessBinding, type GivenBinding } from '@/lib/contract/access-bindings';
import { widePageQuerySchema } from '@/lib/contract/fields';
import type { Actor } from '@/lib/core/actor';
import { invalid } from '@/lib/platform/errors';
import { parseInput } from '@/lib/platform/input';
import { operationOf, type Call } from './call';
import type { Json } from './messages';
import { presentBinding } from './present';
import * as requests from './requests';

/** This API has no words for a group of a former provider, so it neither shows nor removes such a binding. */
const isExpressible = ({ subject }: AccessBinding): boolean => subject.issuer === undefined;

async function currentBindings(actor: Actor, uid: string): Promise<AccessBinding[]> {
  return (await listAccessBindings(actor, uid, { pageSize: MAX_ACCESS_BINDINGS }, widePageQuerySchema))
    .accessBindings;
}

/** A subject that is bound already may have a longer id than this API allows. */
function translate(
  { roleId, subject: { type, id } }: requests.YandexBinding,
  current: AccessBinding[],
  field: string,
): GivenBinding {
  const problem = requests.subjectId.safeParse(id).error?.issues[0];
  if (problem && !current.some(({ subject }) => subject.id === id))
    throw invalid(`${field}.subject.id`, problem.message);
  const isMember = type === 'userAccount' || type === 'federatedUser';
  // The use case refuses a role that it does not know, under Keyward's name for the field.
  return {
    roleId: roleId as GivenBinding['roleId'],
    subject: isMember ? { type: 'member', id, alias: type } : { type, id },
  };
}

export async function list({ actor, request }: Call): Promise<Json> {
  const { resourceId } = parseInput(requests.aboutResource, request);
  const page = parseInput(requests.pageRequest, request);
  const { accessBindings, nextPageToken } = await listAccessBindings(
    actor,
    requests.uidOf(resourceId),
    page,
    widePageQuerySchema,
  );
  return { accessBindings: accessBindings.filter(isExpressible).map(presentBinding), nextPageToken };
}

export function set(call: Call): Promise<Json> {
  const { resourceId, accessBindings } = parseInput(requests.setBindingsRequest, call.request);
  const uid = requests.uidOf(resourceId);
  return operationOf(call, `SetAccessBindings ${uid}`, async (actor) => {
    const current = await currentBindings(actor, uid);
    const given = accessBindings.map((binding, index) =>
      translate(binding, current, `accessBindings[${index}]`),
    );
    return setAccessBindings(actor, uid, {
      accessBindings: [...given, ...current.filter((binding) => !isExpressible(binding))],
    });
  });
}

export function update(call: Call): Promise<Json> {
  const { resourceId, accessBindingDeltas } = parseInput(requests.updateBindingsRequest, call.request);
  const uid = requests.uidOf(resourceId);
  return operationOf(call, `UpdateAccessBindings ${uid}`, async (actor) => {
    const current = await currentBindings(actor, uid);
    const deltas = accessBindingDeltas.map(({ action, accessBinding }, index) => ({
      action,
      accessBinding: translate(accessBinding, current, `deltas[${index}].accessBinding`),
    }));
    return changeAccessBindings(actor, uid, { deltas });
  });
}
