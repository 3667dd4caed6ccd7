// `npm run labs`: runs both copies of each lab on the real kernel.
import { existsSync } from 'node:fs';
import { checkChoice } from '../../validation/options.js';
import { projectPath } from '../folders.js';
import { executeNotebook } from '../notebooks/execute.js';
import { joinText, type Notebook, readNotebook, type Text } from '../notebooks/notebook.js';
import { toMarkdown, writeNotebook } from '../notebooks/notebook.js';
import { headings, syllabus } from './lab.js';
import { type LabNotebooks, readLabs } from './source.js';

export interface VerifyOptions {
  /** Also write the notebooks over those in notebooks/labs/. */
  readonly refresh?: boolean;
  /** How many notebooks run at a time. */
  readonly jobs: number;
}

const copies = {
  solutions: { folder: 'notebooks/labs/solutions', heading: headings.right },
  student: { folder: 'notebooks/labs', heading: headings.blank },
} as const;

type Copy = keyof typeof copies;

/** What is amiss if each of the exercises does not show the verdict that begins with `heading`. */
export function verdictFaults(run: Notebook, names: readonly string[], heading: string): string[] {
  const shown = run.cells
    .flatMap(({ outputs = [] }) => outputs)
    .map(({ data }) => joinText((data?.['text/plain'] ?? '') as Text));
  return names.flatMap((name) => {
    const verdict = (start: string): string | undefined =>
      shown.find((text) => text.startsWith(`${start}: ${name}.`));
    if (verdict(heading)) return [];
    const instead = Object.values(headings).map(verdict).find(Boolean) ?? 'no check';
    return [`${name} should show "${heading}", but shows: ${instead}`];
  });
}

async function verifyCopy(lab: LabNotebooks, copy: Copy, refresh: boolean): Promise<boolean> {
  const started = performance.now();
  const { folder, heading } = copies[copy];
  const path = `${folder}/${lab.name}.ipynb`;
  const names = Object.keys(syllabus[parseInt(lab.name) - 1]);
  const { notebook, failures } = await executeNotebook(lab[copy], {
    folder: projectPath('notebooks/labs'),
  });
  await writeNotebook(projectPath(`build/${path}`), notebook);
  const faults = failures.map(
    ({ cell, source, message }) => `cell ${cell} failed.\n\n${source}\n\n${message}\n`,
  );
  if (faults.length === 0) faults.push(...verdictFaults(notebook, names, heading));
  const committed = projectPath(path);
  if (refresh) {
    if (faults.length === 0)
      await writeNotebook(committed, copy === 'student' ? lab[copy] : notebook);
  } else if (
    !existsSync(committed) ||
    toMarkdown(await readNotebook(committed)) !== toMarkdown(notebook)
  ) {
    faults.push('it differs from its source. Edit the source, and run npm run labs -- --refresh.');
  }
  for (const fault of faults) console.error(`${path}: ${fault}`);
  if (faults.length > 0) return false;
  const seconds = ((performance.now() - started) / 1000).toFixed(0);
  const outcome = copy === 'student' ? 'fail while blank' : 'pass';
  console.log(`Ran ${path} in ${seconds} s: all ${names.length} checks ${outcome}.`);
  return true;
}

/**
 * Runs the labs with the chosen numbers, or all. Tells whether no cell failed, every check passed
 * in the solutions and none in the student's copy, and the committed notebooks match their sources.
 */
export async function verifyLabs(
  chosen: readonly string[],
  { refresh = false, jobs }: VerifyOptions,
): Promise<boolean> {
  const all = await readLabs();
  const numbers = all.map(({ name }) => name.split('-')[0]);
  for (const number of chosen) checkChoice('The lab', number, numbers);
  const labs = all.filter((_, index) => chosen.length === 0 || chosen.includes(numbers[index]));
  const waiting = (Object.keys(copies) as Copy[]).flatMap((copy) =>
    labs.map((lab) => ({ lab, copy })),
  );
  let passed = true;
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      if (!(await verifyCopy(next.lab, next.copy, refresh))) passed = false;
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  return passed;
}
