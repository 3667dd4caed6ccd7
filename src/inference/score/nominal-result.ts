import { chiSquareTail } from '../../numerics/distributions.js';
import { TestResult, type TestSummary } from '../test-result.js';

/** The result of a published test, which has a `pValue` only where it is valid. */
export class NominalTestResult extends TestResult {
  /** The χ² tail that the test's authors would report, whether or not it holds. */
  readonly nominalPValue: number;

  constructor(summary: TestSummary & { readonly df: number }) {
    super(summary);
    this.nominalPValue = chiSquareTail(summary.statistic, summary.df);
    Object.freeze(this);
  }
}
