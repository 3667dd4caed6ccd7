import type { Node } from '../graph.js';

/** A value handed from one observation to the next. */
export interface Carry {
  readonly current: Node;
  readonly initial: Node;
  readonly next: Node;
  /** Its value after the last observation. */
  readonly final: Node;
}

/** Σ term, or Σ log(term), which is taken as one logarithm of a running product. */
export interface Sum {
  readonly term: Node;
  readonly total: Node;
  readonly logarithmic: boolean;
}

/** One loop over the sample. */
export interface Loop {
  readonly carries: readonly Carry[];
  readonly sums: readonly Sum[];
  /** Values stored for every observation. */
  readonly paths: readonly Node[];
}

/** Loops in order, each of which may use the totals of those before it. */
export interface Program {
  readonly inputs: readonly Node[];
  readonly columns: readonly Node[];
  readonly length: Node;
  readonly loops: readonly Loop[];
  readonly results: readonly Node[];
}

/** A loop cut down to what is needed, and ready for code generation. */
export interface ScheduledLoop extends Loop {
  /** The varying nodes, each after its operands. */
  readonly body: readonly Node[];
  /** The values that the body uses and that do not vary. */
  readonly invariants: readonly Node[];
  readonly columns: readonly Node[];
  /** Where in the array of scalars a value that does not vary is kept. */
  slot(node: Node): number;
}

/** Runs a loop over observations `from` to `to`. Carries and totals go through `scalars`. */
export type LoopRunner = (
  scalars: Float64Array,
  columns: readonly Float64Array[],
  paths: readonly Float64Array[],
  from: number,
  to: number,
) => void;
