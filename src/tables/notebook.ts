import { createRequire } from 'node:module';
import type { InspectOptions } from 'node:util';

/** One output in several forms, by MIME type, of which the front end shows the richest. */
export interface NotebookOutput {
  readonly data: Readonly<Record<string, string>>;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

type Publish = (output: NotebookOutput, update: boolean) => void;

/**
 * The function with which the running tslab kernel sends an output. tslab's public `display` sends
 * one MIME type at a time, which would leave a console or a diff with no text to fall back on.
 */
function findPublisher(): Publish | undefined {
  if (!('__tslab__' in globalThis)) return undefined;
  return Object.entries(createRequire(import.meta.url).cache)
    .filter(([path]) => /tslab[\\/]dist[\\/]jupyter\.js$/.test(path))
    .map(([, kernel]) => kernel?.exports.lastWriteDisplayData as Publish | undefined)
    .find(Boolean);
}

/**
 * The body of a `util.inspect.custom` method. The value of a tslab cell, or an argument of its
 * `console.log`, is shown richly; in a terminal, or inside an array or object, it is `text`.
 */
export function inspectRichly(
  depth: number | null | undefined,
  options: InspectOptions | undefined,
  text: string,
  rich: () => NotebookOutput,
): string {
  const publish = depth === options?.depth ? findPublisher() : undefined;
  if (!publish) return text;
  const { data, metadata = {} } = rich();
  publish({ data: { ...data, 'text/plain': text }, metadata }, false);
  return '';
}
