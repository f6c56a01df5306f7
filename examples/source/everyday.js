import { drawing, example } from "./layout.js";

export const pricing = example({
  sheet: "Pricing",
  title: "Two prices, one workshop",
  about: "Each price moves the demand for both lamps, and the workshop's hours are limited.",
  blocks: {
    A4: [
      ["Choose", "Price"],
      ["Desk lamp", 40],
      ["Floor lamp", 80],
    ],
    A8: [
      ["Lamp", "Unit cost", "Hours each", "Demand", "Margin"],
      ["Desk", 12, 0.5, "=2400-52*B5+14*B6", "=(B5-B9)*D9"],
      ["Floor", 26, 1.2, "=1100+10*B5-16*B6", "=(B6-B10)*D10"],
    ],
    A12: [["Profit", "=SUM(E9:E10)"]],
    A14: [
      ["Constraints", "Value", null, "Limit"],
      ["Workshop hours", "=SUMPRODUCT(C9:C10,D9:D10)", "<=", 900],
      ["Desk lamp, lowest", "=B5", ">=", 20],
      ["Desk lamp, highest", "=B5", "<=", 70],
      ["Floor lamp, lowest", "=B6", ">=", 40],
      ["Floor lamp, highest", "=B6", "<=", 120],
    ],
    G4: [["Best prices"], ["=CGMAX(A15:D19,B12)"]],
  },
  widths: { F: 4, G: 16 },
  styles: {
    "A4:B4": "heading",
    "A8:E8": "heading",
    "A14:D14": "heading",
    "G4:H4": "heading",
    "B4:E14": "right",
    H9: "right",
    "B5:B6": "input money",
    "D9:E10": "whole",
    "A12:B12": "bold whole",
    "C15:C19": "center",
    "G5:H9": "answer",
    "H5:H7": "money",
    H8: "tiny",
  },
});

export const ITEMS = [
  ["Kettles", 9600, 85, 3.2, 0.06],
  ["Toasters", 7200, 70, 2.8, 0.05],
  ["Blenders", 4100, 110, 5.5, 0.09],
  ["Microwaves", 2600, 140, 9.4, 0.22],
];

export const orderSizes = example({
  sheet: "Orders",
  title: "Order sizes for a shared warehouse",
  about: "Large orders cost less to place and more to hold, and all of them must fit on the shelves.",
  blocks: {
    A4: [
      [
        "Item",
        "Yearly demand",
        "Cost to order",
        "Cost to hold",
        "m³ each",
        "Order size",
        "Min",
        "Yearly cost",
      ],
      ...ITEMS.map((item) => [...item, 300, 50, "=B#*C#/F#+D#*F#/2"]),
    ],
    A10: [["Total cost", "=SUM(H5:H8)"]],
    A12: [
      ["Constraints", "Value", null, "Limit"],
      ["Shelf space (m³)", "=SUMPRODUCT(E5:E8,F5:F8)", "<=", 120],
      ["Smallest orders", "=AND(F5:F8>=G5:G8)"],
    ],
    A16: [["Best order sizes"], ["=CGMIN(A13:D14,B10,,F5:F8)"]],
  },
  widths: { B: 15 },
  styles: {
    "A4:H4": "heading",
    "A12:D12": "heading",
    "A16:B16": "heading",
    "B4:H23": "right",
    "F5:F8": "input",
    "H5:H8": "whole",
    "A10:B10": "bold whole",
    C13: "center",
    "A17:B23": "answer",
    "B17:B21": "money",
    B22: "tiny",
  },
});

export const SHOPS = [
  ["Quayside", 4, 28, 11],
  ["Market Square", 19, 37, 8],
  ["Airport", 44, 31, 15],
  ["University", 38, 9, 7],
  ["Retail park", 21, 4, 12],
  ["Hospital", 9, 13, 5],
];

export const depot = example({
  sheet: "Depot",
  title: "Where to put the depot",
  about: "Vans make round trips to six shops. The depot must stay within 12 km of the motorway junction.",
  blocks: {
    A4: [
      ["Choose", "Position", "Min", "Max"],
      ["East (km)", 30, 0, 50],
      ["North (km)", 15, 0, 40],
      ["To the junction (km)", "=SQRT((B5-B17)^2+(B6-C17)^2)", null, 12],
    ],
    A9: [
      ["Shop", "East", "North", "Trips a week", "Distance"],
      ...SHOPS.map((shop) => [...shop, "=SQRT((B#-$B$5)^2+(C#-$B$6)^2)"]),
    ],
    A17: [["Motorway junction", 38, 12]],
    A19: [["Kilometres a week", "=2*SUMPRODUCT(D10:D15,E10:E15)"]],
    G4: [["Best position"], ["=CGMIN(A4:D7,B19)"]],
  },
  widths: { F: 4, G: 16 },
  styles: {
    "A4:D4": "heading",
    "A9:E9": "heading",
    "G4:H4": "heading",
    "B4:E9": "right",
    H9: "right",
    "B5:B6": "input",
    B7: "money",
    "E10:E15": "money",
    "A19:B19": "bold whole",
    "G5:H9": "answer",
    "H5:H7": "money",
    H8: "tiny",
  },
});

const drawDelivery = drawing(20_260_101);
/** Distance and minutes. Three vans broke down on the way. */
export const DELIVERIES = Array.from({ length: 30 }, (_, at) => {
  const distance = drawDelivery(2, 60, 1);
  return [distance, Math.round(14 + 1.7 * distance + drawDelivery(-7, 7, 1) + (at % 11 === 4 ? 150 : 0))];
});

export const robustFit = example({
  sheet: "Fit",
  title: "A line that ignores outliers",
  about: "Least absolute error: three breakdowns drag a least-squares line, and hardly move this one.",
  blocks: {
    A4: [
      ["Choose", "Value", "Least squares"],
      ["Minutes to load", 0, "=INTERCEPT(C11:C40,B11:B40)"],
      ["Minutes per km", 1, "=SLOPE(C11:C40,B11:B40)"],
    ],
    A8: [["Total error", "=SUM(E11:E40)"]],
    A10: [
      ["Delivery", "Distance", "Minutes", "Fitted", "Error"],
      ...DELIVERIES.map((delivery, at) => [`No. ${at + 1}`, ...delivery, "=$B$5+$B$6*B#", "=ABS(C#-D#)"]),
    ],
    G4: [["Best line"], ["=CGMIN(,B8,,B5:B6)"]],
  },
  widths: { C: 14, F: 4, G: 18 },
  styles: {
    "A4:C4": "heading",
    "A10:E10": "heading",
    "G4:H4": "heading",
    "B4:E10": "right",
    H9: "right",
    "B5:B6": "input",
    "C5:C6": "money",
    "A8:B8": "bold money",
    "D11:E40": "money",
    "G5:H9": "answer",
    "H5:H7": "money",
    H8: "tiny",
  },
});

export const RETURNS = [0.031, 0.064, 0.088, 0.055];
export const COVARIANCES = [
  [0.0025, 0.0012, 0.0008, 0.0011],
  [0.0012, 0.0225, 0.0198, 0.0084],
  [0.0008, 0.0198, 0.0484, 0.0092],
  [0.0011, 0.0084, 0.0092, 0.0169],
];
const FUNDS = ["Bonds", "Home shares", "World shares", "Property"];

export const portfolio = example({
  sheet: "Portfolio",
  title: "The steadiest portfolio that earns 6%",
  about: "The weights add up to 100%, and none is negative. The figures are made up.",
  blocks: {
    A4: [
      ["Fund", "Weight", "Return", ...FUNDS, "With the mix"],
      ...FUNDS.map((fund, at) => [
        fund,
        0.25,
        RETURNS[at],
        ...COVARIANCES[at],
        "=D#*$B$5+E#*$B$6+F#*$B$7+G#*$B$8",
      ]),
    ],
    D3: [["Covariances"]],
    A10: [
      ["Variance", "=SUMPRODUCT(B5:B8,H5:H8)"],
      ["Volatility", "=SQRT(B10)"],
    ],
    A13: [
      ["Constraints", "Value", null, "Limit"],
      ["Invested", "=SUM(B5:B8)", "=", 1],
      ["Expected return", "=SUMPRODUCT(B5:B8,C5:C8)", ">=", 0.06],
      ["No short selling", "=AND(B5:B8>=0)"],
    ],
    A18: [["Best weights"], ["=CGMIN(A14:D16,B10,,B5:B8)"]],
  },
  styles: {
    "A4:H4": "heading",
    "A13:D13": "heading",
    "A18:B18": "heading",
    D3: "note",
    "B4:H25": "right",
    "B5:B8": "input",
    "B5:C8": "percent",
    "A10:B10": "bold",
    B11: "percent",
    "B14:D15": "percent",
    "C14:C15": "center",
    "A19:B25": "answer",
    "B19:B22": "percent",
    B24: "tiny",
  },
});

const drawCampaign = drawing(7_654_321);
/** Each one's scale, and the spend at which its returns have halved. */
export const CAMPAIGNS = Array.from({ length: 240 }, () => [
  100 * drawCampaign(30, 260),
  100 * drawCampaign(15, 90),
]);

export const campaigns = example({
  sheet: "Campaigns",
  title: "One budget over 240 campaigns",
  about:
    "Each campaign's sales grow ever more slowly with its spend. The formula is the same as for two inputs.",
  blocks: {
    A4: [
      ["Constraints", "Value", null, "Limit"],
      ["Budget", "=SUM(B11:B250)", "<=", 600_000],
      ["No negative spend", "=AND(B11:B250>=0)"],
    ],
    A8: [["Total sales", "=SUM(E11:E250)"]],
    A10: [
      ["Campaign", "Spend", "Scale", "Saturation", "Sales"],
      ...CAMPAIGNS.map((campaign, at) => [`Campaign ${at + 1}`, 2500, ...campaign, "=C#*LN(1+B#/D#)"]),
    ],
    G10: [["Best spend"], ["=CGMAX(A5:D6,B8,0.01,B11:B250)"]],
  },
  widths: { F: 4, G: 16 },
  styles: {
    "A4:D4": "heading",
    "A10:E10": "heading",
    "G10:H10": "heading",
    "B4:E250": "right whole",
    C5: "center",
    "A8:B8": "bold",
    "B11:B250": "input",
    "G11:H253": "answer",
    "H11:H253": "whole right",
    H252: "tiny",
  },
});
