export type {
  WorkbookAnswer as Answer,
  AnswerCell,
  AnswerInput,
  AnswerPrice,
} from "./model/result/answer.js";
export { solveWorkbook, type WorkbookOptions } from "./solve-workbook.js";
export * from "./solver/library/index.js";
export * from "./solver/decomposition/library/index.js";
