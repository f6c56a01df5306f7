import { spend } from "../evaluate/budget.js";
import { divide, roundTo } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";

function fixedDeclining(cost: number, salvage: number, life: number, period: number, months = 12): number {
  ensure(cost >= 0 && salvage >= 0 && life > 0 && period > 0 && months >= 1 && months <= 12);
  ensure(period <= life + Number(months < 12));
  if (cost === 0) return 0;
  const rate = roundTo(1 - (salvage / cost) ** (1 / life), 3);
  const first = (cost * rate * months) / 12;
  const year = Math.trunc(period);
  if (year <= 1) return first;
  const charge = (cost - first) * (1 - rate) ** (year - 2) * rate;
  return year > life ? (charge * (12 - months)) / 12 : charge;
}

function declining(cost: number, salvage: number, life: number, period: number, factor = 2): number {
  ensure(cost >= 0 && salvage >= 0 && period > 0 && period <= life && factor > 0);
  const rate = Math.min(factor / life, 1);
  const value = cost * (1 - rate) ** Math.max(period - 1, 0);
  return Math.max(0, Math.min(value * rate, value - salvage));
}

/** Declining balance between two times, switching to a straight line once that charges more, unless told not to. */
function variableDeclining(
  cost: number,
  salvage: number,
  life: number,
  from: number,
  to: number,
  factor = 2,
  stays = false,
): number {
  ensure(salvage >= 0 && cost >= salvage && from >= 0 && from <= to && to <= life && factor >= 0);
  spend(5 * to);
  let [value, total] = [cost, 0];
  for (let start = 0; start < to; start++) {
    const falling = Math.min((value * factor) / life, value - salvage);
    const charge = stays ? falling : Math.max(falling, (value - salvage) / (life - start));
    total += charge * Math.max(0, Math.min(start + 1, to) - Math.max(start, from));
    value -= charge;
  }
  return total;
}

export const DEPRECIATION = {
  SLN: declare("number number number", (cost, salvage, life) => divide(cost - salvage, life)),
  SYD: declare("number number number number", (cost, salvage, life, period) => {
    ensure(salvage >= 0 && period > 0 && period <= life);
    return (2 * (cost - salvage) * (life - period + 1)) / (life * (life + 1));
  }),
  DB: declare("number number number number integer??", fixedDeclining),
  DDB: declare("number number number number number??", declining),
  VDB: declare("number number number number number number?? logical?", variableDeclining),
};
