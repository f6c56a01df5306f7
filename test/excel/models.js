/** The nearest point to (G1, G2) under x + y ≤ D4. With these figures it is (2, 3), at a squared distance of 8. */
export const NEAREST = {
  A1: "x",
  B1: 1,
  A2: "y",
  B2: 1,
  A3: "Distance",
  B3: "=(B1-G1)^2+(B2-G2)^2",
  B4: "=B1+B2",
  C4: "<=",
  D4: 5,
  G1: 4,
  G2: 5,
};

export const NEAREST_FORMULA = "=CGMIN(B4:D4,B3,1E-9,B1:B2)";

/** A straight line fitted to `rows` points that lie on y = 2 + x / 2. */
export function lineFit(rows) {
  const cells = { G1: 0, G2: 0, G3: `=SUM(E1:E${rows})` };
  for (let row = 1; row <= rows; row++) {
    const x = Math.sin(row) * 10;
    Object.assign(cells, {
      [`A${row}`]: x,
      [`B${row}`]: 2 + x / 2,
      [`C${row}`]: `=$G$1+$G$2*A${row}`,
      [`D${row}`]: `=B${row}-C${row}`,
      [`E${row}`]: `=D${row}^2`,
    });
  }
  return cells;
}

/** Each row is an order size to choose, whose best value is SQRT(2 × demand × 50 / 4). */
export function filledDown(rows) {
  const cells = {};
  for (let row = 1; row <= rows; row++) {
    Object.assign(cells, {
      [`A${row}`]: 1000 + row,
      [`B${row}`]: 10,
      [`C${row}`]: `=A${row}*50/B${row}+4*B${row}/2`,
      [`D${row}`]: `=B${row}`,
      [`E${row}`]: ">=",
      [`F${row}`]: 1,
      [`H${row}`]: `=CGMIN(D${row}:F${row},C${row},1E-8,B${row},"row")`,
    });
  }
  return cells;
}
