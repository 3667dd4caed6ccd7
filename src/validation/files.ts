import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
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
  ELOOP: 'its links lead in a circle',
  ENXIO: 'it is no ordinary file',
  EBUSY: 'another program has it open',
  ENAMETOOLONG: 'its name is too long',
};

/** Runs `use` on a path that a user gave, and turns a refusal of that path into a plain message. */
export async function withUserPath<Result>(
  verb: 'read' | 'write',
  path: string,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  if (typeof path !== 'string' || path === '') {
    throw new InputError(`The path to ${verb} must be a file name, but is ${quote(path)}.`);
  }
  try {
    return await use(path);
  } catch (error) {
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ''];
    if (!cause) throw error;
    throw new InputError(`Cannot ${verb} '${path}': ${cause}. Check the path.`);
  }
}

/** Writes under another name first, so that nobody ever reads half a file. */
export async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const partial = `${path}.${randomUUID()}.part`;
  try {
    await writeFile(partial, content);
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
