import { Evaluator, isFeasible, OBJECTIVE, type Evaluation as Reading } from "../evaluation.js";

export { isFeasible, OBJECTIVE, type Reading };

export class Reader extends Evaluator {
  read = this.atCluster;

  get isToldNoise(): boolean {
    return this.isNoiseReported;
  }
}
