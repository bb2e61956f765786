import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { requireActor } from '@/components/session/current-actor';
import type { Actor } from '@/lib/core/actor';
import { isKeywardError } from '@/lib/platform/errors';
import { describeCaller } from '@/lib/tenant/members/me';
import { NoAccess } from './no-access';
import { meets, type Need } from './standing';

/** The body of a page for administrators or owners. This only spares others an error: `lib/` does the refusing. */
export async function restrictedPage(
  title: string,
  needs: Need,
  render: (actor: Actor) => ReactNode,
): Promise<ReactNode> {
  const actor = await requireActor();
  if (!meets(await describeCaller(actor), needs)) return <NoAccess title={title} needs={needs} />;
  try {
    return await render(actor);
  } catch (error) {
    if (isKeywardError(error) && error.code === 'NOT_FOUND') notFound();
    throw error;
  }
}
