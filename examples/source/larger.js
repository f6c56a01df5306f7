import { drawing, example } from "./layout.js";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
export const NEEDED = [14, 12, 13, 16, 19, 21, 10];
/** Five days on from each day, with 40 more for each weekend day. */
export const SHIFTS = DAYS.map((_, start) => {
  const days = DAYS.map((_, day) => Number((day - start + 7) % 7 < 5));
  return { days, pay: 600 + 40 * (days[5] + days[6]) };
});

export const rota = example({
  sheet: "Rota",
  title: "The cheapest rota for a week",
  about: "Everyone works five days in a row, and weekend days pay more.",
  blocks: {
    A4: [
      ["Shift", "People", "Weekly pay", ...DAYS],
      ...SHIFTS.map(({ days, pay }, start) => [`From ${DAYS[start]}`, 4, pay, ...days]),
    ],
    A13: [["Wage bill", "=SUMPRODUCT(B5:B11,C5:C11)"]],
    A15: [
      ["Constraints", "Value", null, "Limit"],
      ...[..."DEFGHIJ"].map((column, day) => [
        `At work on ${DAYS[day]}`,
        `=SUMPRODUCT(B5:B11,${column}5:${column}11)`,
        ">=",
        NEEDED[day],
      ]),
      ["None negative", "=MIN(B5:B11)", ">=", 0],
      ...DAYS.map((day, start) => [`From ${day}`, `=B${5 + start}`, "int"]),
    ],
    L4: [["Best rota"], ["=CGMIN(A16:D30,B13,,B5:B11)"]],
  },
  widths: { K: 4, L: 16 },
  styles: {
    "A4:J4": "heading",
    "A15:D15": "heading",
    "L4:M4": "heading",
    "B4:J30": "right whole",
    "B5:B11": "input",
    "A13:B13": "bold",
    "C16:C30": "center",
    "L5:M14": "answer",
    "M5:M14": "right whole",
  },
});

const PLANTS = ["Leeds", "Bristol", "Glasgow"];
const TOWNS = ["London", "Cardiff", "York", "Dundee", "Derby"];
export const FREIGHT = [
  [19, 23, 4, 27, 8],
  [12, 5, 22, 44, 14],
  [40, 39, 21, 9, 28],
];
export const SUPPLIES = [340, 260, 300];
export const DEMANDS = [310, 120, 150, 110, 140];

export const transport = example({
  sheet: "Transport",
  title: "Three plants, five towns",
  about: "Each town gets its pallets at the least cost in all, and no plant sends more than it makes.",
  blocks: {
    A4: [["Cost per pallet", ...TOWNS], ...PLANTS.map((plant, at) => [plant, ...FREIGHT[at]])],
    A9: [["Pallets sent", ...TOWNS], ...PLANTS.map((plant) => [plant, ...TOWNS.map(() => 50)])],
    A14: [["Freight bill", "=SUMPRODUCT(B5:F7,B10:F12)"]],
    A16: [
      ["Constraints", "Value", null, "Limit"],
      ...PLANTS.map((plant, at) => [`Out of ${plant}`, `=SUM(B${10 + at}:F${10 + at})`, "<=", SUPPLIES[at]]),
      ...[..."BCDEF"].map((column, at) => [
        `Into ${TOWNS[at]}`,
        `=SUM(${column}10:${column}12)`,
        ">=",
        DEMANDS[at],
      ]),
      ["None negative", "=MIN(B10:F12)", ">=", 0],
    ],
    H9: [
      ["Best plan", ...TOWNS],
      [PLANTS[0], '=CGMIN(A17:D25,B14,,B10:F12,"inputs")'],
      [PLANTS[1]],
      [PLANTS[2]],
    ],
  },
  widths: { G: 4, H: 12 },
  styles: {
    "A4:F4": "heading",
    "A9:F9": "heading",
    "A16:D16": "heading",
    "H9:M9": "heading",
    "B4:F25": "right whole",
    "I9:M12": "right whole",
    "B10:F12": "input",
    "A14:B14": "bold",
    "C17:C25": "center",
    "H10:M12": "answer",
  },
});

const draw = drawing(20);
/** Each share's expected return, its beta, and the volatility that is its own. */
export const SHARES = Array.from({ length: 20 }, () => {
  const beta = draw(0.5, 1.6, 2);
  return [Number((0.02 + 0.05 * beta + draw(-0.015, 0.015, 3)).toFixed(3)), beta, draw(0.12, 0.35, 2)];
});

export const twentyShares = example({
  sheet: "Shares",
  title: "The steadiest mix of twenty shares that earns 7.5%",
  about:
    "Each share moves with the market, and by itself. None may be more than a tenth. The figures are made up.",
  blocks: {
    A4: [
      ["Market volatility", 0.15],
      ["Variance", "=(B4*SUMPRODUCT(B15:B34,D15:D34))^2+SUMSQ(F15:F34)"],
      ["Volatility", "=SQRT(B5)"],
    ],
    A8: [
      ["Constraints", "Value", null, "Limit"],
      ["Invested", "=SUM(B15:B34)", "=", 1],
      ["Expected return", "=SUMPRODUCT(B15:B34,C15:C34)", ">=", 0.075],
      ["Smallest weight", "=MIN(B15:B34)", ">=", 0],
      ["Largest weight", "=MAX(B15:B34)", "<=", 0.1],
    ],
    A14: [
      ["Share", "Weight", "Return", "Beta", "Own volatility", "In the mix"],
      ...SHARES.map((share, at) => [`Share ${String.fromCharCode(65 + at)}`, 0.05, ...share, "=B#*E#"]),
    ],
    H14: [["Best weights"], ["=CGMIN(A9:D12,B5,,B15:B34)"]],
  },
  widths: { E: 14, G: 4, H: 16 },
  styles: {
    "A8:D8": "heading",
    "A14:F14": "heading",
    "H14:I14": "heading",
    "B4:F34": "right",
    B4: "percent",
    "A5:B5": "bold",
    B6: "percent",
    "B9:D12": "percent",
    "C9:C12": "center",
    "B15:B34": "input",
    "B15:C34": "percent",
    "E15:F34": "percent",
    "H15:I37": "answer",
    "I15:I37": "right",
    "I15:I34": "percent",
    I36: "tiny",
  },
});
