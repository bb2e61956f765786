import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { attempt } from './run.js';

export const isRoot = process.getuid?.() === 0;

export function onPath(command) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, command))
    .find((path) => existsSync(path));
}

/** Runs the steps of the first package manager that this machine has, until `isInstalled` is true. */
export function installSystemPackage(stepsByManager, isInstalled) {
  const [manager, steps] = Object.entries(stepsByManager).find(([command]) => onPath(command)) ?? [];
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of steps ?? []) if (!isInstalled()) attempt(manager, args, { env });
}

/** For commands whose package has the same name everywhere. */
export function ensureCommands(...commands) {
  const isInstalled = () => commands.every(onPath);
  const steps = {
    'apt-get': [['update'], ['install', '--yes', '--no-install-recommends', ...commands]],
    dnf: [['install', '--assumeyes', ...commands]],
    apk: [['add', ...commands]],
  };
  if (isRoot) installSystemPackage(steps, isInstalled);
  if (!isInstalled())
    throw new Error(`The tests need ${commands.join(' and ')}. Install them, and try again.`);
}
