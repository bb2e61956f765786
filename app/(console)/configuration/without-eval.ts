import { config } from 'zod';

// Zod probes for `eval` as it makes its first schema, and the page's Content Security Policy would report that.
config({ jitless: true });
