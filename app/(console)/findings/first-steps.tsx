import { Circle, CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import type { Overview } from '@/lib/contract/findings';

type Steps = NonNullable<Overview['firstSteps']>;

const STEPS: { key: keyof Steps; title: string; text: string; link: [label: string, href: string] }[] = [
  {
    key: 'sso',
    title: 'Connect single sign-on, and try it',
    text: 'Without it, you cannot sign in again unless someone runs keyward login-link on the server.',
    link: ['Connect', '/sso'],
  },
  {
    key: 'api',
    title: 'Register an API with a role',
    text: 'An API is a service that you protect. Only accounts with its role get tokens for it.',
    link: ['Register', '/apis?new=true'],
  },
  {
    key: 'account',
    title: 'Create a service account',
    text: 'Give it the API’s role. Keyward then offers it a secret.',
    link: ['Create', '/service-accounts?new=true'],
  },
  {
    key: 'token',
    title: 'Get a token',
    text: 'Run the command that is shown with the secret, and on the account’s page.',
    link: ['See accounts', '/service-accounts'],
  },
  {
    key: 'call',
    title: 'See the first call',
    text: 'Send the token to the API’s check URL, or through a gateway that is set up from the API’s page.',
    link: ['See APIs', '/apis'],
  },
];

export function FirstSteps({ steps }: { steps: Steps }): ReactNode {
  const left = STEPS.filter(({ key }) => !steps[key]);
  return (
    <Section
      flush
      className="mb-4"
      title="Get started"
      description={`${STEPS.length - left.length} of ${STEPS.length} done. Each step ticks itself.`}
    >
      <ol aria-label="First steps" className="divide-y">
        {STEPS.map(({ key, title, text, link: [label, href] }) => (
          <li key={key} className="flex items-center gap-3 px-4 py-3">
            {steps[key] ? (
              <CircleCheck role="img" aria-label="Done" className="size-5 shrink-0 text-success" />
            ) : (
              <Circle role="img" aria-label="To do" className="size-5 shrink-0 text-muted" />
            )}
            <div className="min-w-0 flex-1">
              <p className={steps[key] ? 'text-muted' : 'font-medium'}>{title}</p>
              {!steps[key] && <p className="text-muted">{text}</p>}
            </div>
            {!steps[key] && (
              <ButtonLink
                size="sm"
                prefetch={false}
                variant={key === left[0]?.key ? 'primary' : undefined}
                href={href}
              >
                {label}
              </ButtonLink>
            )}
          </li>
        ))}
      </ol>
    </Section>
  );
}
