import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requireActor } from '@/components/session/current-actor';
import { MailView } from './mail-view';

export const metadata: Metadata = { title: 'Mail' };

export default async function MailPage(): Promise<ReactNode> {
  await requireActor();
  return <MailView />;
}
