import { campaigns, depot, orderSizes, portfolio, pricing, robustFit } from "./everyday.js";
import {
  curvedEquality,
  fillingDown,
  priceBreak,
  savedSolver,
  shadowPrices,
  target,
  wholeNumbers,
} from "./features.js";
import { rota, transport, twentyShares } from "./larger.js";

/** Each example, by the name of its file. */
export const EXAMPLES = {
  pricing,
  "order-sizes": orderSizes,
  depot,
  "robust-fit": robustFit,
  portfolio,
  rota,
  transport,
  "twenty-shares": twentyShares,
  campaigns,
  target,
  "whole-numbers": wholeNumbers,
  "price-break": priceBreak,
  "shadow-prices": shadowPrices,
  "curved-equality": curvedEquality,
  "filling-down": fillingDown,
  "saved-solver": savedSolver,
};
