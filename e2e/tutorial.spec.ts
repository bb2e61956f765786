import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from '@playwright/test';
import { freePort } from '@/test/support/free-port';
import { WORK_FOLDER } from '@/test/support/launch';

test("the tutorial's commands print what it says, on ports that are free", async () => {
  const [PORT, servicePort] = [String(await freePort()), String(await freePort())];
  const page = readFileSync('docs/tutorial.md', 'utf8').replace(/\b(3000|9000)\b/g, (port) =>
    port === '3000' ? PORT : servicePort,
  );
  const blocks = (language: string) =>
    [...page.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))]
      .map(([, code]) => code)
      .join('');
  const cwd = mkdtempSync(join(WORK_FOLDER, 'tutorial-'));
  for (const folder of ['bin', 'examples']) symlinkSync(resolve(folder), join(cwd, folder));

  const script = `trap 'kill $SERVICE_PID $KEYWARD_PID 2> /dev/null; wait' EXIT\n${blocks('sh')}`;
  const shell = spawn('sh', ['-c', script], { cwd, env: { PATH: process.env.PATH, PORT } });
  const [printed] = await Promise.all([text(shell.stdout), text(shell.stderr), once(shell, 'close')]);
  expect(printed.slice(0, blocks('text').length)).toBe(blocks('text'));
  expect(printed).toContain(`http://localhost:${PORT}/login-link?token=`);
});
