import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const scratch = mkdtempSync(join(tmpdir(), 'volspec-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median milliseconds of a run, after as many runs again to warm up. */
export function milliseconds(run, times) {
  const once = () => {
    const start = performance.now();
    run();
    return performance.now() - start;
  };
  return median(Array.from({ length: 2 * times }, once).slice(times));
}

/** A file with one value on each line. */
export function dataFile(values) {
  const path = join(scratch, 'series.txt');
  writeFileSync(path, values.join('\n'));
  return path;
}

/** The numbers that a program prints, on one thread. There are none if it cannot be run. */
export function numbersFrom(program, ...args) {
  try {
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    const output = execFileSync(program, args.map(String), {
      encoding: 'utf8',
      env,
      stdio: 'pipe',
    });
    return output.trim().split(/\s+/).map(Number);
  } catch (error) {
    console.error(`Could not run ${program}: ${error.message.trim()}\nSee docs/performance.md.`);
    process.exitCode = 1;
    return undefined;
  }
}

/** Fails the run if two programs that should agree do not. */
export function agree(what, gap, allowed) {
  if (Math.abs(gap) <= allowed) return gap;
  console.error(`${what} differ by ${gap}.`);
  process.exitCode = 1;
  return gap;
}
