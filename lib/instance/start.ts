import { pino, type DestinationStream } from 'pino';
import { setStore, store } from '@/db';
import { openStore } from '@/db/open';
import { flushUsage } from '@/lib/accounts/usage/flush';
import { nowOrAtEnd } from '@/lib/core/audit/batch';
import { presentOperation } from '@/lib/core/audit/present';
import { setFollowers, type Followers } from '@/lib/core/followers';
import { reviewAfter, reviewAfterActivity, reviewMadeBy } from '@/lib/oversight/findings/queue';
import { mailInvitation } from '@/lib/oversight/mail/outbox';
import { operationEvents } from '@/lib/oversight/webhooks/events';
import { enqueue } from '@/lib/oversight/webhooks/outbox';
import { loadDataKeys } from '@/lib/platform/keyring/data-keys';
import { setRuntime } from '@/lib/platform/runtime';
import type { Settings } from '@/lib/platform/settings';
import { markDatabase, refuseUnlessDemo } from './demo/marker';
import { requireQuota } from './demo/quota';

export interface StartOptions {
  demo?: boolean;
  isPublicDemo?: boolean;
  clock?: () => number;
  logTo?: DestinationStream;
}

const FOLLOWERS: Followers = {
  beforeOperation: requireQuota,
  async afterOperation(context, operation) {
    if (operation.outcome === 'done') await reviewAfter(context, operation);
    await mailInvitation(context, operation);
    for (const event of operationEvents(presentOperation(operation)))
      await nowOrAtEnd(context, enqueue, operation.id, event);
  },
  afterRightsChange: reviewMadeBy,
  afterActivity: reviewAfterActivity,
};

/** Opens and migrates the database and unwraps the keys. Everything else in `lib/` needs this done. */
export async function startRuntime(settings: Settings, options: StartOptions = {}): Promise<void> {
  const { demo = false, isPublicDemo = false, clock = Date.now, logTo } = options;
  const log = pino(
    {
      level: settings.logLevel,
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    logTo,
  );
  const opened = await openStore(settings.database, {
    inspect: demo ? refuseUnlessDemo : undefined,
    warn: (message) => log.warn(message),
  });
  setStore(opened);
  try {
    await markDatabase(demo);
    setRuntime({
      settings,
      demo,
      isPublicDemo,
      log,
      clock,
      dataKeys: await loadDataKeys(settings),
      state: new Map(),
    });
    setFollowers(FOLLOWERS);
  } catch (error) {
    await opened.close();
    throw error;
  }
}

export async function stopRuntime(): Promise<void> {
  await flushUsage();
  await store().close();
}
