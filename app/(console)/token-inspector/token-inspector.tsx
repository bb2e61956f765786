'use client';

import { parseAsStringLiteral, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { InspectToken } from './inspect-token';
import { PreviewToken } from './preview-token';

const tabParser = parseAsStringLiteral(['inspect', 'preview']).withDefault('inspect');

export function TokenInspector(): ReactNode {
  const [tab, setTab] = useQueryState('tab', tabParser.withOptions({ history: 'push' }));
  return (
    <>
      <PageHeader
        title="Token inspector"
        description="Find out why a token is refused, or what an account’s token would contain."
      />
      <Tabs
        label="Token inspector"
        value={tab}
        onChange={(next) => void setTab(next)}
        tabs={[
          { value: 'inspect', label: 'Paste a token', content: <InspectToken /> },
          { value: 'preview', label: 'Preview a token', content: <PreviewToken /> },
        ]}
      />
    </>
  );
}
