import { writeFile } from "node:fs/promises";
import { EXAMPLES } from "./examples.js";
import { writeXlsx } from "./xlsx-writer.js";

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(EXAMPLES);
for (const name of names) {
  await writeFile(new URL(`../${name}.xlsx`, import.meta.url), await writeXlsx(EXAMPLES[name]));
  console.log(`examples/${name}.xlsx`);
}
