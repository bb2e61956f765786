import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const guides = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
const prose = (page: string) => readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '');
const anchorsOf = (page: string) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', 'CONTRIBUTING.md', 'SECURITY.md', 'examples/orders/README.md', ...guides])(
  'every link in %s leads somewhere',
  (page) => {
    const broken = [...prose(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);

test('the README lists every page', () => {
  expect(guides.filter((page) => !prose('README.md').includes(`(${page})`))).toEqual([]);
});
