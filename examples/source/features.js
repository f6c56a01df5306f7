import { drawing, example } from "./layout.js";

export const target = example({
  sheet: "Loan",
  title: "The highest rate that we can afford",
  about: "CGSEEK finds the rate at which the payment meets the budget, and follows the budget as it changes.",
  blocks: {
    A4: [
      ["Loan", "Value"],
      ["Yearly rate", 0.04],
      ["Amount", 320_000],
      ["Years", 25],
      ["Monthly budget", 2000],
    ],
    A10: [["Monthly payment", "=-PMT(B5/12,B7*12,B6)"]],
    D4: [["Highest rate"], ["=CGSEEK(,B10,B8,B5)"]],
  },
  widths: { C: 4, D: 16 },
  styles: {
    "A4:B4": "heading",
    "D4:E4": "heading",
    B4: "right",
    "B6:B8": "whole",
    B5: "input percent",
    "A10:B10": "bold money",
    "D5:E8": "answer",
    E5: "percent",
    E6: "money",
    E8: "right",
  },
});

export const wholeNumbers = example({
  sheet: "Fleet",
  title: "How many vehicles to hire",
  about: "Nobody hires 0.6 of a lorry, and rounding the fractional answer is not the cheapest way.",
  blocks: {
    A4: [
      ["Vehicle", "Hire", "Day rate", "Pallets", "Tonnes"],
      ["Vans", 0, 135, 4, 1.4],
      ["Box trucks", 0, 290, 10, 4.5],
      ["Lorries", 0, 610, 26, 9],
    ],
    A9: [["Cost a day", "=SUMPRODUCT(B5:B7,C5:C7)"]],
    A11: [
      ["Constraints", "Value", null, "Limit"],
      ["Pallets", "=SUMPRODUCT(B5:B7,D5:D7)", ">=", 119],
      ["Tonnes", "=SUMPRODUCT(B5:B7,E5:E7)", ">=", 47],
      ["Drivers", "=SUM(B5:B7)", "<=", 11],
      ["None negative", "=AND(B5:B7>=0)"],
      ["Whole vans", "=B5", "int"],
      ["Whole box trucks", "=B6", "int"],
      ["Whole lorries", "=B7", "int"],
    ],
    G4: [["Cheapest fleet"], ["=CGMIN(A12:D18,B9)"]],
  },
  widths: { F: 4, G: 16 },
  styles: {
    "A4:E4": "heading",
    "A11:D11": "heading",
    "G4:H4": "heading",
    "B4:E11": "right",
    "B5:B7": "input",
    "A9:B9": "bold whole",
    "C12:C18": "center",
    "G5:H10": "answer",
    H10: "right",
  },
});

export const priceBreak = example({
  sheet: "Buying",
  title: "Make it, buy it, or some of each?",
  about: "A set-up charge and a price break make the cost jump. Branching proves the answer all the same.",
  blocks: {
    A4: [
      ["Source", "Units", "Cost"],
      ["Made here", 500, "=IF(B5>0,B10,0)+B11*B5+B12*B5^2"],
      ["Bought in", 400, "=B6*IF(B6>=B14,B15,B13)"],
      ["Total cost", null, "=C5+C6"],
    ],
    A9: [
      ["Terms", "Value"],
      ["Set-up charge", 700],
      ["Cost of a unit made", 6],
      ["Overtime, per unit squared", 0.008],
      ["List price", 14],
      ["Price break at", 600],
      ["Price from there", 11.5],
    ],
    A17: [
      ["Constraints", "Value", null, "Limit"],
      ["Units supplied", "=B5+B6", ">=", 900],
      ["Made here", "=B5", "<=", 800],
      ["Bought in", "=B6", "<=", 1000],
      ["None negative", "=AND(B5:B6>=0)"],
    ],
    F4: [["Cheapest plan"], ["=CGMIN(A18:D21,C7,,B5:B6)"]],
  },
  widths: { E: 4, F: 16 },
  styles: {
    "A4:C4": "heading",
    "A9:B9": "heading",
    "A17:D17": "heading",
    "F4:G4": "heading",
    "B4:C4": "right",
    B9: "right",
    "B17:D17": "right",
    "B5:B6": "input whole",
    "C5:C6": "whole",
    "A7:C7": "bold whole",
    "C18:C20": "center",
    "F5:G9": "answer",
    "G5:G7": "whole",
    G8: "tiny",
    G9: "right",
  },
});

export const shadowPrices = example({
  sheet: "Bakery",
  title: "What is one more oven hour worth?",
  about: "The second formula prices each constraint: the profit gained for one more unit of its limit.",
  blocks: {
    A4: [
      ["Batches", "Bread", "Buns", "Cakes"],
      ["Bake", 10, 10, 10],
      ["Profit each", 34, 28, 52],
    ],
    A8: [["Profit", "=SUMPRODUCT(B5:D5,B6:D6)"]],
    A10: [
      ["Constraints", "Bread", "Buns", "Cakes", "Used", null, "Limit"],
      ...[
        ["Oven hours", 1, 0.5, 2, 80],
        ["Baker hours", 1, 1.5, 2, 120],
        ["Flour (kg)", 12, 7, 4, 1200],
      ].map(([name, bread, buns, cakes, limit]) => [
        name,
        bread,
        buns,
        cakes,
        "=SUMPRODUCT($B$5:$D$5,B#:D#)",
        "<=",
        limit,
      ]),
      ["None negative", null, null, null, "=AND(B5:D5>=0)"],
    ],
    A16: [["Best plan"], ["=CGMAX(A11:G14,B8)"]],
    A24: [['=CGMAX(A11:G14,B8,,,"prices")']],
  },
  styles: {
    "A4:D4": "heading",
    "A10:G10": "heading",
    "A16:B16": "heading",
    "B4:G30": "right",
    "B5:D5": "input",
    "A8:B8": "bold whole",
    "F11:F13": "center",
    "A17:B22": "answer",
    "A25:E30": "answer",
    "A24:E24": "heading",
  },
});

export const curvedEquality = example({
  sheet: "Tin",
  title: "The cheapest tin that holds 400 ml",
  about:
    "A fixed volume is a curved equality, so the model is not convex. CGMIN proves the best by branching.",
  blocks: {
    A4: [
      ["Choose", "Value", "Min", "Max"],
      ["Radius (cm)", 4, 2, 8],
      ["Height (cm)", 8, 3, 25],
      ["Volume (ml)", "=PI()*B5^2*B6", "=", 400],
    ],
    A9: [
      ["Wall, pence per cm²", 0.02],
      ["Ends, pence per cm²", 0.035],
    ],
    A12: [["Cost (pence)", "=B9*2*PI()*B5*B6+B10*2*PI()*B5^2"]],
    F4: [["Best shape"], ["=CGMIN(A4:D7,B12)"]],
  },
  widths: { E: 4, F: 16 },
  styles: {
    "A4:D4": "heading",
    "F4:G4": "heading",
    "B4:D7": "right",
    "B5:B6": "input",
    B7: "money",
    "A12:B12": "bold money",
    "F5:G9": "answer",
    "G5:G7": "money",
    G9: "right",
  },
});

const draw = drawing(31_415_926);
/** Unit cost, demand at a price of 0, the demand lost for each unit of price, and stock. */
export const PRODUCTS = Array.from({ length: 40 }, () => [
  draw(4, 18, 2),
  10 * draw(70, 160),
  draw(12, 26),
  10 * draw(25, 70),
]);

export const fillingDown = example({
  sheet: "Products",
  title: "A best price for every product",
  about: 'One formula, filled down. The output "row" lays each answer flat.',
  blocks: {
    A4: [
      [
        "Product",
        "Unit cost",
        "Base demand",
        "Lost per 1.00",
        "Price",
        "Profit",
        "Demand",
        null,
        "Stock",
        "Best price",
        "Best profit",
        "Gap",
        "Status",
      ],
      ...PRODUCTS.map(([cost, base, slope, stock], at) => [
        ...[`Product ${at + 1}`, cost, base, slope, 30, "=(E#-B#)*G#", "=C#-D#*E#", "<=", stock],
        '=CGMAX(G#:I#,F#,,E#,"row")',
      ]),
    ],
  },
  widths: { A: 14, C: 14, D: 14, H: 5 },
  styles: {
    "A4:M4": "heading",
    "B4:M44": "right",
    "B5:B44": "money",
    "E5:E44": "input money",
    "F5:G44": "whole",
    "H5:H44": "center",
    "J5:M44": "answer",
    "J5:K44": "money",
    "L5:L44": "tiny",
  },
});

const SOLVER_MODEL = {
  opt: "Feed!$B$9",
  typ: "2",
  adj: "Feed!$B$5:$B$7",
  neg: "1",
  eng: "2",
  num: "3",
  lhs1: "Feed!$B$12",
  rel1: "2",
  rhs1: "Feed!$D$12",
  lhs2: "Feed!$B$13:$B$14",
  rel2: "3",
  rhs2: "Feed!$D$13:$D$14",
  lhs3: "Feed!$B$7",
  rel3: "1",
  rhs3: "300",
};

export const savedSolver = example({
  sheet: "Feed",
  title: "A feed mix, as saved with Solver",
  about:
    "There is no CG formula here yet. The command line solves the saved model, and the pane can import it.",
  blocks: {
    A4: [
      ["Ingredient", "Kilograms", "Cost per kg", "Protein", "Fibre"],
      ["Barley", 500, 0.21, 0.11, 0.05],
      ["Soya meal", 300, 0.46, 0.46, 0.06],
      ["Bran", 200, 0.17, 0.15, 0.12],
    ],
    A9: [["Cost", "=SUMPRODUCT(B5:B7,C5:C7)"]],
    A11: [
      ["Constraints", "Value", null, "Limit"],
      ["Batch (kg)", "=SUM(B5:B7)", "=", 1000],
      ["Protein (kg)", "=SUMPRODUCT(B5:B7,D5:D7)", ">=", 185],
      ["Fibre (kg)", "=SUMPRODUCT(B5:B7,E5:E7)", ">=", 60],
    ],
  },
  names: Object.fromEntries(
    Object.entries(SOLVER_MODEL).map(([name, formula]) => [`Feed!solver_${name}`, formula]),
  ),
  styles: {
    "A4:E4": "heading",
    "A11:D11": "heading",
    "B4:E11": "right",
    "B5:B7": "input",
    "D5:E7": "percent",
    "A9:B9": "bold money",
    "C12:C14": "center",
  },
});
