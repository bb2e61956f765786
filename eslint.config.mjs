import nextVitals from 'eslint-config-next/core-web-vitals';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'test/{callers,fuzz,support,upgrade}/**', 'e2e/**'];

/** Matches an import from these top-level folders, by the alias or by a relative path. */
const folders = (...names) => `^(@/|(\\.\\./)+)(${names.join('|')})(/|$)`;

const FRAMEWORKS = {
  regex: '^(next|next-auth|react|react-dom|hono|@hono/[^/]+)(/|$)',
  message: 'Rules and storage know nothing of Next.js or HTTP.',
};
const STORAGE = {
  regex: `${folders('db')}|^(drizzle-orm|better-sqlite3|pg)(/|$)`,
  message: 'A door holds no query: call a function in lib/.',
};
const upward = (...names) => ({
  regex: folders(...names, 'test', 'e2e'),
  message: 'Imports run one way: app/, components/ and server/, then lib/, then db/.',
});

const forbid = (folder, ...patterns) => ({
  files: [`${folder}/**`],
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

/** Each folder of lib/ may use only those before it. */
const LAYERS = [
  'contract',
  'platform',
  'core',
  'tenant',
  'accounts',
  'tokens',
  'oversight',
  'config',
  'instance',
];

const ZOD_ALONE = {
  regex: '^(?!zod$|\\.)',
  message: 'The browser imports lib/contract, so it imports nothing but zod.',
};

function layer(name, index) {
  const later = LAYERS.slice(index + 1).join('|');
  const isLater = {
    regex: `^(@/lib/|(\\.\\./)+(lib/)?)(${later})/`,
    message: `lib/${name} may use only: ${LAYERS.slice(0, index).join(', ') || 'itself'}.`,
  };
  const own = [...(later ? [isLater] : []), ...(index === 0 ? [ZOD_ALONE] : [])];
  return forbid(`lib/${name}`, FRAMEWORKS, upward('app', 'components', 'server'), ...own);
}

/** The files of the console that run on the server. Any other may reach the browser. */
const CONSOLE_SERVER = [
  '**/{page,layout}.tsx',
  '**/{actions,route}.ts',
  'app/\\(auth\\)/sso/**',
  'components/session/**',
  'components/data/{first-paint,run-action}.ts',
  'components/shell/restricted-page.tsx',
];
const BEYOND_CONTRACT = {
  regex: '^(@/|(\\.\\./)+)lib/(?!contract/|config/files/)',
  message: 'Of lib/, browser code may import only lib/contract and lib/config/files.',
};

const consoleFolder = (folder, ...patterns) => [
  forbid(folder, ...patterns),
  { ...forbid(folder, ...patterns, BEYOND_CONTRACT), ignores: [...TESTS, ...CONSOLE_SERVER] },
];

export default defineConfig(
  globalIgnores(['.next', 'dist', 'data', 'test-results', 'playwright-report', 'next-env.d.ts']),
  { files: ['app/**', 'components/**'], ignores: TESTS, extends: [nextVitals] },
  { files: ['**/*.{js,mjs}'], extends: [tseslint.configs.strict] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      eqeqeq: ['error', 'smart'],
    },
  },
  { files: TESTS, extends: [tseslint.configs.strict] },
  forbid('db', FRAMEWORKS, upward('lib', 'app', 'components', 'server')),
  ...LAYERS.map(layer),
  forbid('lib/config/files', {
    regex: '^(?!zod$|yaml$|\\./|@/lib/contract/)',
    message: 'The browser reads files too, so this imports only zod, yaml and lib/contract.',
  }),
  {
    files: ['lib/**/*.ts'],
    ignores: LAYERS.map((name) => `lib/${name}/**`),
    rules: {
      'no-restricted-syntax': ['error', { selector: 'Program', message: 'Put it in a layer of lib/.' }],
    },
  },
  forbid('server', STORAGE, upward('app', 'components')),
  consoleFolder('components', STORAGE, upward('app', 'server')),
  consoleFolder('app', STORAGE, upward('server')),
);
