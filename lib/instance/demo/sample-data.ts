export const SAMPLE_PROJECTS = {
  payments: 'Payments',
  storefront: 'Storefront',
  'data-platform': 'Data platform',
  infrastructure: 'Infrastructure',
  support: 'Customer support',
};

export const SAMPLE_ROLES: Record<string, [description: string, ...permissions: string[]]> = {
  'storage.reader': ['Reads objects in buckets.', 'storage.objects.get', 'storage.objects.list'],
  'storage.writer': [
    'Reads and writes objects.',
    'storage.objects.get',
    'storage.objects.create',
    'storage.objects.delete',
  ],
  'compute.deployer': [
    'Rolls out and rolls back services.',
    'compute.services.deploy',
    'compute.services.rollback',
  ],
  'compute.admin': [
    'Creates and destroys machines and networks.',
    'compute.instances.*',
    'compute.networks.*',
  ],
  'db.reader': ['Runs read-only queries.', 'db.tables.select'],
  'db.admin': [
    'Changes schemas and restores backups.',
    'db.tables.select',
    'db.schemas.alter',
    'db.backups.restore',
  ],
  'queue.publisher': ['Publishes messages.', 'queue.topics.publish'],
  'queue.consumer': ['Consumes messages.', 'queue.subscriptions.consume'],
  'metrics.writer': ['Sends metrics and traces.', 'metrics.series.write', 'traces.spans.write'],
  'registry.pusher': ['Pushes container images.', 'registry.images.push', 'registry.images.pull'],
  'billing.viewer': ['Reads invoices and usage.', 'billing.invoices.get', 'billing.usage.get'],
};

/** What the project admin holds, and where. */
export const SAMPLE_ADMIN = {
  projects: ['payments', 'storefront'],
  roles: [
    'iam.admin',
    'storage.reader',
    'storage.writer',
    'compute.deployer',
    'queue.publisher',
    'queue.consumer',
  ],
};

/** A member who issued a secret and was then removed. */
export const SAMPLE_LEAVER = {
  name: 'Sample Former Admin',
  email: 'former-admin@example.com',
  projects: ['data-platform'],
  roles: ['iam.admin', 'queue.publisher'],
};

export type SampleState =
  | 'busy'
  | 'rotated'
  | 'restricted'
  | 'lastFortnight'
  | 'lastWeek'
  | 'lastDay'
  | 'lapsed'
  | 'idle'
  | 'full'
  | 'leaked'
  | 'orphaned'
  | 'promoted'
  | 'new'
  | 'disabled'
  | 'temporary'
  | 'expired'
  | 'deleted';

type Sample = [id: string, displayName: string, state: SampleState, roles: string, description: string];

/** By project; `organization` holds those of no project. */
export const SAMPLE_ACCOUNTS: Record<keyof typeof SAMPLE_PROJECTS | 'organization', Sample[]> = {
  organization: [
    [
      'terraform',
      'Terraform',
      'restricted',
      'compute.admin iam.admin',
      'Applies infrastructure changes after review.',
    ],
    ['metrics-agent', 'Metrics agent', 'busy', 'metrics.writer', 'Runs on every host.'],
    [
      'backup-runner',
      'Nightly backups',
      'rotated',
      'db.reader storage.writer',
      'Copies every database to cold storage.',
    ],
    ['cost-reporter', 'Cost reporter', 'idle', 'billing.viewer', 'Sends the monthly cloud bill to finance.'],
    ['security-scanner', 'Security scanner', 'lastDay', 'storage.reader', 'Looks for public buckets.'],
  ],
  payments: [
    ['checkout-api', 'Checkout API', 'rotated', 'queue.publisher storage.reader', 'Takes card payments.'],
    [
      'payments-deploy',
      'Payments deploy pipeline',
      'busy',
      'compute.deployer',
      'Ships the payment services.',
    ],
    ['ledger-migrator', 'Ledger migrator', 'restricted', 'db.admin', 'Runs schema migrations on the ledger.'],
    ['refund-worker', 'Refund worker', 'busy', 'queue.consumer', 'Settles refunds from the queue.'],
    ['invoice-renderer', 'Invoice renderer', 'lastWeek', 'storage.writer', 'Makes the PDF of each invoice.'],
    ['fraud-scoring', 'Fraud scoring', 'full', 'db.reader queue.consumer', 'Has one secret for each region.'],
    ['payout-scheduler', 'Payout scheduler', 'promoted', 'queue.publisher', 'Starts the daily payouts.'],
    [
      'legacy-gateway',
      'Legacy gateway',
      'disabled',
      'db.admin queue.publisher',
      'Replaced by the Checkout API.',
    ],
    [
      'audit-access',
      'External audit access',
      'temporary',
      'db.reader storage.reader',
      'For the yearly audit.',
    ],
    ['tax-sandbox', 'Tax sandbox', 'new', '', 'Not set up yet.'],
  ],
  storefront: [
    ['web-frontend', 'Web frontend', 'busy', 'storage.reader', 'Renders the shop.'],
    [
      'storefront-deploy',
      'Storefront deploy pipeline',
      'rotated',
      'compute.deployer registry.pusher',
      'Ships the shop.',
    ],
    ['image-resizer', 'Image resizer', 'busy', 'storage.writer', 'Makes thumbnails of product photos.'],
    [
      'search-indexer',
      'Search indexer',
      'lastFortnight',
      'queue.consumer storage.reader',
      'Keeps product search current.',
    ],
    ['catalog-import', 'Catalog import', 'lapsed', 'storage.writer', 'Loads supplier feeds.'],
    [
      'preview-environments',
      'Preview environments',
      'busy',
      'compute.deployer',
      'One for each pull request.',
    ],
    ['tokyo-storefront', '東京ストア', 'busy', 'storage.reader', 'The shop for Japan.'],
    ['sale-load-test', 'Sale load test', 'expired', 'queue.publisher', 'For the autumn sale.'],
    ['old-newsletter', 'Old newsletter sender', 'deleted', 'queue.consumer', 'Replaced by a hosted service.'],
  ],
  'data-platform': [
    ['warehouse-loader', 'Warehouse loader', 'busy', 'db.admin storage.reader', 'Loads events every hour.'],
    ['model-builder', 'Model builder', 'rotated', 'db.admin', 'Builds the reporting tables.'],
    ['bi-dashboards', 'BI dashboards', 'restricted', 'db.reader', 'Read-only, from the office network.'],
    ['event-collector', 'Event collector', 'orphaned', 'queue.publisher', 'Receives clickstream events.'],
    ['ml-training', 'Model training', 'idle', 'db.reader storage.writer', 'Retrains recommendations.'],
    ['notebook-runner', 'Notebook runner', 'disabled', 'db.reader', 'Paused until notebooks are reviewed.'],
    ['partner-export', 'Partner export', 'temporary', 'storage.reader', 'Ends with the partner contract.'],
  ],
  infrastructure: [
    ['cluster-autoscaler', 'Cluster autoscaler', 'busy', 'compute.admin', 'Adds and removes nodes.'],
    ['image-builder', 'Image builder', 'rotated', 'registry.pusher', 'Builds the base images.'],
    ['log-shipper', 'Log shipper', 'busy', 'metrics.writer storage.writer', 'Archives logs.'],
    [
      'certificate-renewer',
      'Certificate renewer',
      'restricted',
      'compute.deployer',
      'Renews TLS certificates.',
    ],
    ['chaos-drills', 'Chaos drills', 'disabled', 'compute.admin', 'Enabled only during a drill.'],
    ['dns-sync', 'DNS sync', 'lapsed', 'compute.admin', 'Mirrors zones to the second provider.'],
  ],
  support: [
    ['helpdesk-sync', 'Helpdesk sync', 'leaked', 'db.reader', 'Shows orders beside tickets.'],
    ['status-page', 'Status page', 'busy', 'metrics.writer', 'Publishes uptime.'],
    ['survey-mailer', 'Survey mailer', 'idle', 'queue.consumer', 'Asks for a rating after each ticket.'],
    ['chat-assistant', 'Chat assistant', 'new', 'storage.reader', 'Waiting for its first credential.'],
  ],
};

/** The accounts that are shared with the non-admin, and how. */
export const SAMPLE_SHARES = {
  'web-frontend': 'iam.serviceAccounts.tokenCreator',
  'image-resizer': 'viewer',
} as const;

export const SAMPLE_SPONSORS = {
  owner: ['terraform', 'backup-runner', 'metrics-agent'],
  admin: ['payout-scheduler', 'checkout-api', 'refund-worker', 'catalog-import'],
  developer: ['image-resizer'],
  leaver: ['event-collector', 'warehouse-loader'],
};
