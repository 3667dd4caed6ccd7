import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, quote } from './errors.js';

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a part of its path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  ELOOP: 'its links lead in a circle',
  ENXIO: 'it is no ordinary file',
  EBUSY: 'another program has it open',
  ENAMETOOLONG: 'its name is too long',
};

/**
 * Runs `use` on a path that a user gave, and turns a refusal of that path into a plain message,
 * whether it comes at once or through a promise.
 */
export function withUserPath<Result>(
  verb: 'read' | 'write',
  path: string,
  use: (path: string) => Result,
): Result {
  if (typeof path !== 'string' || path === '') {
    throw new InputError(`The path to ${verb} must be a file name, but is ${quote(path)}.`);
  }
  const explain = (error: unknown): never => {
    const { code = '', syscall, message } = error as NodeJS.ErrnoException;
    const cause = causes[code] ?? (syscall && message);
    if (!cause) throw error;
    throw new InputError(`Cannot ${verb} '${path}': ${cause}. Check the path.`);
  };
  try {
    const result = use(path);
    return result instanceof Promise ? (result.catch(explain) as Result) : result;
  } catch (error) {
    return explain(error);
  }
}

/** Writes under another name first, so that nobody ever reads half a file. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${randomUUID()}.part`;
  try {
    writeFileSync(partial, content);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}
