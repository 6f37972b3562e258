// Records Ansible's answers to the differential scenarios. Vite reads the harness's TypeScript, which Node 20 cannot.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(
  fileURLToPath(new URL('../test/differential/harness/record.ts', import.meta.url)),
);
process.exitCode = (await module.record(process.argv.slice(2))) ? 0 : 1;
