import { ensureChromium } from './chromium.js';
import { ensurePostgres } from './postgres.js';
import { installAndBuild } from './prepare.js';
import { run, scriptOf } from './run.js';
import { ensureCommands } from './system.js';

console.log('[1/3] Checking the install, the build, PostgreSQL and Chromium.');
installAndBuild();
ensureCommands('curl', 'jq');
process.env.POSTGRES_BIN = ensurePostgres();
process.env.CHROMIUM_PATH = await ensureChromium();

console.log('\n[2/3] Testing the rules and the APIs with Vitest, on SQLite and PostgreSQL.');
run(process.execPath, [scriptOf('vitest'), 'run']);

console.log('\n[3/3] Testing the built server with Playwright, in Chromium.');
run(process.execPath, [scriptOf('@playwright/test', 'playwright'), 'test']);
