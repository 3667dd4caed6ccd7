// Type-checks and runs the examples of the README and the manual, offline and with no data files.
// A page's `ts` blocks run in order as one module. A block marked `ts no-run` is left out.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';

const folder = 'build/examples';
const run = (args, options) => promisify(execFile)(process.execPath, args, options);
const fail = (what, message) => {
  console.error(`${what}: ${message}`);
  process.exitCode = 1;
};

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
const manual = readdirSync('docs').filter((name) => name.endsWith('.md'));
const modules = ['README.md', 'environment.md', ...manual.map((name) => `docs/${name}`)].flatMap(
  (page) => {
    const text = readFileSync(page, 'utf8');
    for (const [, target] of text.matchAll(/\]\((?!https?:|#)([\w./-]+\.\w+)(#[^)]*)?\)/g)) {
      if (!existsSync(join(dirname(page), target)))
        fail(page, `the link to ${target} leads nowhere`);
    }
    const blocks = [...text.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code);
    if (blocks.length === 0) return [];
    const name = basename(page, '.md');
    writeFileSync(`${folder}/${name}.ts`, `${blocks.join('\n')}\nexport {};\n`);
    return [name];
  },
);

const compilerOptions = {
  module: 'NodeNext',
  target: 'ES2022',
  strict: true,
  skipLibCheck: true,
  types: ['node'],
};
writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
await run(['node_modules/typescript/bin/tsc', '-p', folder]).catch(({ stdout }) =>
  fail('Types', stdout),
);

const env = { ...process.env, VOLSPEC_DATA: '', VOLSPEC_OFFLINE: '1' };
const queue = modules.values();
async function drain() {
  for (const name of queue) {
    const start = Date.now();
    await run([`${name}.js`], { cwd: folder, env }).then(
      () => console.log(`${name}: ran in ${((Date.now() - start) / 1000).toFixed(1)} s`),
      ({ stderr }) => fail(name, stderr),
    );
  }
}
await Promise.all([drain(), drain()]);
