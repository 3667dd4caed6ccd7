import type { Outcomes } from '../../montecarlo/block.js';
import type { Seed } from '../../numerics/random.js';

/** The entries that tell the rows of a table apart, such as `{ dgp: 4, length: 2500 }`. */
export type DesignColumns = Readonly<Record<string, string | number>>;

/** One data-generating process of a published table, at one sample size. */
export interface Design<Recipe = unknown> {
  readonly columns: DesignColumns;
  /** All that a replication needs, as plain data, so that a checkpoint notices any change. */
  readonly recipe: Recipe;
  /** Where critical values are simulated, the null model that gives them. */
  readonly underNull?: Recipe;
}

export interface StudyTable<Recipe = unknown> {
  /** Its number in the paper. */
  readonly number: number;
  readonly title: string;
  /** The published number of replications, and of those that give the critical values. */
  readonly replications: number;
  readonly nullReplications?: number;
  readonly levels: readonly number[];
  /** Levels at which to trace the whole rejection curve. */
  readonly curveLevels?: readonly number[];
  readonly statistics: readonly string[];
  /** Statistics that cannot be held to the published rates, each with the reason. */
  readonly notCompared?: Readonly<Record<string, string>>;
  designs(length?: number): Design<Recipe>[];
}

/** The simulation study of one paper. */
export interface Paper<Recipe = unknown> {
  readonly name: string;
  readonly authors: string;
  /** Whether `designs` takes a sample size other than the published one. */
  readonly freeLength?: boolean;
  readonly tables: readonly StudyTable<Recipe>[];
  /** Builds a design's models once, and returns what one replication does. */
  prepare(recipe: Recipe, seed: Seed): (seed: Seed) => Outcomes;
}
