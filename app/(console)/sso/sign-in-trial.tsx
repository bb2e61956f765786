'use client';

import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { beginSso } from '@/app/(auth)/sign-in/actions';
import { ActionError } from '@/components/data/action-error';
import { useAction } from '@/components/data/use-action';
import { useApi } from '@/components/data/use-api';
import { useCaller } from '@/components/shell/caller';
import { LoginLinkCommand } from '@/components/sso/login-link-command';
import { TRIAL_PASSED, TRIAL_PATH } from '@/components/sso/trial';
import { Alert } from '@/components/ui/alert';
import { BadgeList } from '@/components/ui/badge-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { RelativeTime } from '@/components/ui/relative-time';
import type { Sso } from '@/lib/contract/sso';

function Passed({ memberId }: { memberId: string }): ReactNode {
  const { data: member } = useApi('GET /members/{id}', { id: memberId });
  return (
    <Alert tone="success" title="Single sign-on works for you">
      {member?.groups.length === 0 &&
        'The provider named no groups. If you expected some, check the scopes and the groups claim.'}
      {member && member.groups.length > 0 && (
        <div className="flex flex-wrap items-center gap-2">
          Your groups: <BadgeList items={member.groups} max={10} />
        </div>
      )}
    </Alert>
  );
}

/** Lets an owner go through single sign-on without giving up the sign-in that they have. */
export function SignInTrial({ lastFailure }: Pick<Sso, 'lastFailure'>): ReactNode {
  const { organization, principal, email, needsSsoLink } = useCaller();
  const outcome = useSearchParams().get('outcome');
  const begin = useAction(beginSso, { onSuccess: (providerUrl) => location.assign(providerUrl) });
  const isOwnFailure = lastFailure?.reason === outcome;
  return (
    <Section
      title="Try it"
      description="Goes to the provider with the saved settings, and back. You stay signed in whatever happens."
      actions={
        <Button
          variant={needsSsoLink ? 'primary' : 'secondary'}
          pending={begin.pending}
          onClick={() => begin.run(organization.id, TRIAL_PATH)}
        >
          Try signing in
        </Button>
      }
    >
      <div className="grid grid-cols-1 gap-3">
        <ActionError action={begin} />
        {outcome === TRIAL_PASSED && !needsSsoLink && <Passed memberId={principal.id} />}
        {lastFailure && (
          <Alert
            tone={isOwnFailure ? 'danger' : 'info'}
            title={
              isOwnFailure ? (
                'Your sign-in failed'
              ) : (
                <>
                  Last failure, <RelativeTime value={lastFailure.at} />
                </>
              )
            }
          >
            {lastFailure.detail}
          </Alert>
        )}
        {needsSsoLink && (
          <Alert tone="warning" title="Do not sign out yet">
            You have not signed in with single sign-on yet. Try it until it does.
          </Alert>
        )}
        <p className="text-muted">
          If you are ever locked out, this prints a sign-in link on Keyward’s server:
        </p>
        <LoginLinkCommand orgId={organization.id} email={email} />
      </div>
    </Section>
  );
}
