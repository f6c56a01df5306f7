import { ANNUITIES } from "./annuities.js";
import { ARRAYS } from "./arrays.js";
import { CASH_FLOWS } from "./cash-flows.js";
import { CONDITIONAL } from "./conditional.js";
import { CONTINUOUS, OLDER_CONTINUOUS } from "./continuous.js";
import { DATABASE } from "./database.js";
import { DATES } from "./dates.js";
import type { Declaration } from "./declare.js";
import { DEPRECIATION } from "./depreciation.js";
import { DISCRETE, OLDER_DISCRETE } from "./discrete.js";
import { ENGINEERING } from "./engineering.js";
import { INFERENCE } from "./inference.js";
import { INFORMATION } from "./information.js";
import { LAMBDA_HELPERS } from "./lambda-helpers.js";
import { LOGIC } from "./logic.js";
import { LOOKUP } from "./lookup.js";
import { MATHEMATICS } from "./mathematics.js";
import { MATRICES } from "./matrices.js";
import { BASE_CONVERSIONS, NUMERALS } from "./numerals.js";
import { ORDER_STATISTICS } from "./order-statistics.js";
import { REFERENCE } from "./reference.js";
import { REGRESSION } from "./regression.js";
import { SECURITIES } from "./securities.js";
import { STATISTICS } from "./statistics.js";
import { SUBTOTALS } from "./subtotals.js";
import { TEXT_SPLITTING } from "./text-splitting.js";
import { TEXT } from "./text.js";

type Functions = Readonly<Record<string, Declaration>>;

const STATISTICAL: Functions = {
  ...STATISTICS,
  ...ORDER_STATISTICS,
  ...REGRESSION,
  ...CONTINUOUS,
  ...DISCRETE,
  ...INFERENCE,
};

/** The older names of statistical functions, and the names that they have now. */
const RENAMED = {
  BETAINV: "BETA.INV",
  BINOMDIST: "BINOM.DIST",
  CHIDIST: "CHISQ.DIST.RT",
  CHIINV: "CHISQ.INV.RT",
  CHITEST: "CHISQ.TEST",
  CONFIDENCE: "CONFIDENCE.NORM",
  COVAR: "COVARIANCE.P",
  CRITBINOM: "BINOM.INV",
  EXPONDIST: "EXPON.DIST",
  FDIST: "F.DIST.RT",
  FINV: "F.INV.RT",
  FORECAST: "FORECAST.LINEAR",
  FTEST: "F.TEST",
  GAMMADIST: "GAMMA.DIST",
  GAMMAINV: "GAMMA.INV",
  LOGINV: "LOGNORM.INV",
  MODE: "MODE.SNGL",
  NORMDIST: "NORM.DIST",
  NORMINV: "NORM.INV",
  NORMSINV: "NORM.S.INV",
  PERCENTILE: "PERCENTILE.INC",
  PERCENTRANK: "PERCENTRANK.INC",
  POISSON: "POISSON.DIST",
  QUARTILE: "QUARTILE.INC",
  RANK: "RANK.EQ",
  STDEV: "STDEV.S",
  STDEVP: "STDEV.P",
  TINV: "T.INV.2T",
  TTEST: "T.TEST",
  VAR: "VAR.S",
  VARP: "VAR.P",
  WEIBULL: "WEIBULL.DIST",
  ZTEST: "Z.TEST",
};

/** Outside East Asian editions of Excel, these count each character as one byte. */
const BY_BYTES = Object.fromEntries(
  (["FIND", "LEFT", "LEN", "MID", "REPLACE", "RIGHT", "SEARCH"] as const).map((name) => [
    `${name}B`,
    TEXT[name],
  ]),
);

/** Every worksheet function that we calculate, by category. */
export const CATEGORIES: Readonly<Record<string, Functions>> = {
  "Maths and trigonometry": { ...MATHEMATICS, ...MATRICES, ...NUMERALS, ...SUBTOTALS },
  "Conditional sums and counts": CONDITIONAL,
  Logical: { ...LOGIC, ...LAMBDA_HELPERS },
  Information: INFORMATION,
  "Lookup and reference": { ...LOOKUP, ...REFERENCE, ...ARRAYS },
  Statistical: STATISTICAL,
  Financial: { ...ANNUITIES, ...CASH_FLOWS, ...DEPRECIATION, ...SECURITIES },
  "Date and time": DATES,
  Text: { ...TEXT, ...TEXT_SPLITTING, ...BY_BYTES },
  Engineering: { ...ENGINEERING, ...BASE_CONVERSIONS },
  Database: DATABASE,
  Compatibility: {
    ...OLDER_CONTINUOUS,
    ...OLDER_DISCRETE,
    ...Object.fromEntries(Object.entries(RENAMED).map(([older, newer]) => [older, STATISTICAL[newer]])),
  },
};
