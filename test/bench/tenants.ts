import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startRuntime, stopRuntime } from '@/lib/instance/start';
import { readSettings } from '@/lib/platform/settings';
import { newStorage } from '@/test/support/keyward';
import { WORK_FOLDER } from '@/test/support/launch';
import { createDatabase } from '@/test/support/postgres';
import { seedTenant } from './seed';

export interface Size {
  accounts: number;
  operations: number;
}

type Tenant = Awaited<ReturnType<typeof seedTenant>> & { settings: Record<string, string> };

async function seed(settings: Record<string, string>, size: Size): Promise<Tenant> {
  await startRuntime(readSettings(settings));
  const seeded = await seedTenant(size);
  await stopRuntime();
  return { ...seeded, settings };
}

/** A new database that holds one tenant. With a folder to `keep` it in, it is seeded once, and copied for each run. */
export async function newTenant(postgresUrl: string | undefined, size: Size, keep?: string): Promise<Tenant> {
  if (!keep) return seed(await newStorage(postgresUrl), size);
  const name = `${postgresUrl ? 'postgres' : 'sqlite'}-${size.accounts}`;
  const [folder, file] = [join(keep, name), join(keep, `${name}.json`)];
  if (!existsSync(file)) {
    const storage = { ...(await newStorage(postgresUrl)), KEYWARD_DATA_DIR: folder };
    writeFileSync(file, JSON.stringify(await seed(storage, size)));
  }
  const kept = JSON.parse(readFileSync(file, 'utf8')) as Tenant;
  const copy = mkdtempSync(join(WORK_FOLDER, 'data-'));
  const settings: Tenant['settings'] = { ...kept.settings, KEYWARD_DATA_DIR: copy };
  if (postgresUrl) settings.DATABASE_URL = await createDatabase(postgresUrl, settings.DATABASE_URL);
  else cpSync(folder, copy, { recursive: true });
  return { ...kept, settings };
}
