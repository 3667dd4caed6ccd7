import { workerData } from 'piscina';
import { InputError } from '../validation/errors.js';
import { loadFunction, type Reply, type Task } from './pool.js';

/** What every worker thread of `runTasks` runs, once for each input. */
export default async function work(input: unknown): Promise<Reply> {
  const run = await loadFunction<Task<unknown, unknown, unknown>['run']>(workerData.address);
  try {
    return { output: await run(input, workerData.shared) };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
