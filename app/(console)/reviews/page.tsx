import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requireActor } from '@/components/session/current-actor';
import { ReviewQueue } from './review-queue';

export const metadata: Metadata = { title: 'Reviews' };

export default async function ReviewsPage(): Promise<ReactNode> {
  await requireActor();
  return <ReviewQueue />;
}
