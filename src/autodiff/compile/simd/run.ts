import type { LoopRunner, ScheduledLoop } from '../program.js';
import { canVectorise, emitVectorLoop, type Layout } from './emit.js';

/** The parts of the WebAssembly API used here, which TypeScript declares only for browsers. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): void };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run(bytes: number): void } };
  validate(bytes: Uint8Array): boolean;
};

/** Data pass through memory a block at a time, so it stays small and in the processor's cache. */
const blockLength = 2048;
const numbersInPage = 8192;

let memory: InstanceType<typeof WebAssembly.Memory> | undefined;
let heap = new Float64Array(0);

function reserve(numbers: number): void {
  memory ??= new WebAssembly.Memory({ initial: 1 });
  const missing = numbers - memory.buffer.byteLength / 8;
  if (missing > 0) memory.grow(Math.ceil(missing / numbersInPage));
  heap = new Float64Array(memory.buffer);
}

/**
 * A loop on two lanes, which takes an even number of observations.
 * There is none where the platform or one of the loop's operations has no such form.
 */
export function emitSimd(loop: ScheduledLoop, scalarCount: number): LoopRunner | undefined {
  if (typeof WebAssembly === 'undefined' || !canVectorise(loop)) return undefined;
  const sums = scalarCount + (scalarCount % 2);
  // Blocks are staggered, or they would all compete for the same cache lines.
  const block = (index: number): number => sums + 2 * loop.sums.length + index * (blockLength + 8);
  const layout: Layout = {
    sums,
    columns: loop.columns.map((_, index) => block(index)),
    paths: loop.paths.map((_, index) => block(loop.columns.length + index)),
    constants: block(loop.columns.length + loop.paths.length),
  };
  const { bytes, constants } = emitVectorLoop(loop, layout);
  if (!WebAssembly.validate(bytes)) return undefined;
  try {
    reserve(layout.constants + constants.length);
  } catch {
    // A limit on address space, as on some clusters, leaves no room for a WebAssembly memory.
    return undefined;
  }
  const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { memory } })
    .exports;
  const read = loop.columns.flatMap((node, index) => (loop.body.includes(node) ? [index] : []));
  const totals = loop.sums.map(({ total }) => loop.slot(total));
  const finals = loop.carries.map(({ final }) => loop.slot(final));

  return (scalars, columns, paths, from, to) => {
    heap.set(scalars);
    heap.set(constants, layout.constants);
    for (let start = from; start < to; start += blockLength) {
      const count = Math.min(blockLength, to - start);
      for (const index of read) {
        heap.set(columns[index].subarray(start, start + count), layout.columns[index]);
      }
      run(8 * count);
      for (let index = 0; index < totals.length; index++) {
        scalars[totals[index]] += heap[sums + 2 * index] + heap[sums + 2 * index + 1];
      }
      for (let index = 0; index < layout.paths.length; index++) {
        paths[index].set(heap.subarray(layout.paths[index], layout.paths[index] + count), start);
      }
    }
    for (const slot of finals) scalars[slot] = heap[slot];
  };
}
