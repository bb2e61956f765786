import { Argument, Command } from 'commander';
import { PEERS } from '@/lib/config/files/import';
import { FileError } from '@/lib/config/files/text';
import { systemActor } from '@/lib/core/actor';
import { verifyChain } from '@/lib/core/audit/verify';
import { backUp } from '@/lib/instance/backups/backup';
import { restore } from '@/lib/instance/backups/restore';
import { bootstrap } from '@/lib/instance/bootstrap';
import { rotateMasterSecret } from '@/lib/instance/rotate-secret';
import { startRuntime, stopRuntime } from '@/lib/instance/start';
import { readSettings } from '@/lib/platform/settings';
import { createLoginLink } from '@/lib/tenant/sign-ins/links';
import manifest from '@/package.json';
import { applyCommand, exportCommand, importCommand, planCommand } from './config-commands';
import { explainFailure } from './failure';
import { print, tell } from './output';
import { showProgress } from './progress';
import { serve } from './serve';
import { tokenCommand } from './token-command';

/** Standard output is for the command's result alone, so the log goes to standard error. */
async function withDatabase(work: () => Promise<string>): Promise<void> {
  await startRuntime(readSettings(process.env), { logTo: process.stderr });
  try {
    await print(await work());
  } finally {
    await stopRuntime();
  }
}

const program = new Command('keyward').description(manifest.description).version(manifest.version);

program
  .command('start')
  .description('migrate the database and serve')
  .action(() => serve());

program
  .command('demo')
  .description('serve sample data from a database of its own')
  .option('--public', 'give each visitor a private sample organization for a day')
  .action((options: { public?: boolean }) => serve({ demo: true, isPublic: options.public }));

program
  .command('bootstrap')
  .description('create an organization, and an account in it that has org.owner')
  .requiredOption('--org <id>', "the new organization's id")
  .option('--json', 'print one line of JSON')
  .action((options: { org: string; json?: boolean }) =>
    withDatabase(async () => JSON.stringify(await bootstrap(options), null, options.json ? 0 : 2)),
  );

program
  .command('login-link')
  .description('print a sign-in link that works once, within 15 minutes')
  .requiredOption('--org <id>', "the organization's id")
  .requiredOption('--email <email>', "the member's email")
  .option('--owner', 'first make that person an owner')
  .action((options: Parameters<typeof createLoginLink>[0]) => withDatabase(() => createLoginLink(options)));

program
  .command('audit')
  .description('work with the audit log')
  .command('verify')
  .description("check an organization's chain of operations; exit 1 at the first bad entry")
  .requiredOption('--org <id>', "the organization's id")
  .option('--head <head>', 'a head printed earlier, which the chain must still contain')
  .action(({ org, ...query }: { org: string; head?: string }) =>
    withDatabase(async () => {
      const { problem, length, head } = await verifyChain(systemActor(org.trim(), { via: 'cli' }), query);
      if (!problem) return `The chain of ${length} entries is intact. Keep its head elsewhere:\n${head}`;
      process.exitCode = 1;
      return `The chain is broken. ${problem.message}`;
    }),
  );

program
  .command('backup')
  .description('write a consistent copy of the database, which may be in use')
  .argument('<file>')
  .action(async (file: string) => {
    const rows = await backUp(readSettings(process.env), file, showProgress('Backing up'));
    await print(`Wrote ${rows.toLocaleString('en')} rows to ${file}. Restoring it needs the master secret.`);
  });

program
  .command('restore')
  .description('fill a database of either kind that has no organization from a backup')
  .argument('<file>')
  .action(async (file: string) => {
    const rows = await restore(readSettings(process.env), file, showProgress('Restoring'));
    await print(`Restored ${rows.toLocaleString('en')} rows. Start Keyward, or restart it if it is running.`);
  });

program
  .command('rotate-secret')
  .description('replace the master secret with KEYWARD_NEW_SECRET, or the generated one with another')
  .action(() => withDatabase(rotateMasterSecret));

/** One that calls the server at KEYWARD_URL, and opens no database. */
function remoteCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--allow-http', 'allow plain HTTP to another machine');
}

const PRUNE = ['--prune', 'delete what the file manages and no longer declares'] as const;

remoteCommand('plan', 'show what a configuration file would change; exit 2 if anything')
  .argument('<file>')
  .option(...PRUNE)
  .option('--json', 'print the plan as JSON')
  .action(planCommand);

remoteCommand('apply', 'show the plan of a configuration file, ask, and apply it')
  .argument('<file>')
  .option(...PRUNE)
  .option('--yes', 'do not ask')
  .action(applyCommand);

remoteCommand('export', 'print the organization as a configuration file')
  .option('--name <name>', "the file's name; the organization's id by default")
  .action(exportCommand);

remoteCommand('token', 'print an access token, or keep one fresh in a file')
  .option('--resource <audience>', 'the API that it is for')
  .option('--scope <scope>', 'the roles or permissions that it keeps')
  .option('--watch <file>', 'write it here, and replace it before it expires')
  .action(tokenCommand);

program
  .command('import')
  .description("print a configuration file made from another server's export")
  .addArgument(new Argument('<from>').choices(PEERS))
  .argument('<files...>')
  .option('--project <id>', 'the project that the accounts go in')
  .action(importCommand);

try {
  await program.parseAsync();
} catch (error) {
  await tell(
    ...(error instanceof FileError ? error.problems : `keyward: ${explainFailure(error)}`.split('\n')),
  );
  process.exitCode = 1;
}
// Next.js leaves handles open.
process.exit();
