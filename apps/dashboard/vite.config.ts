import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, like the calls to the API, so that a proxy may serve the book under a path.
  base: './',
  build: {
    outDir: '../../dist/dashboard',
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    // Libraries say "use client" for React's server components, which play no part here.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
