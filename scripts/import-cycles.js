// Fails if the TypeScript in the given folders has a cycle of imports. Imports of types, and on demand, don't count.
import { buildSync } from "esbuild";

const { inputs } = buildSync({
  entryPoints: process.argv.slice(2).map((folder) => `${folder}/**/*.ts*`),
  bundle: true,
  splitting: true,
  format: "esm",
  packages: "external",
  outdir: "unwritten",
  write: false,
  metafile: true,
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
}).metafile;

const cleared = new Set();

function visit(file, path) {
  if (path.includes(file)) {
    console.error(`A cycle of imports: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`);
    process.exitCode = 1;
  } else if (!cleared.has(file)) {
    for (const { path: next, kind, external } of inputs[file].imports)
      if (kind === "import-statement" && !external) visit(next, [...path, file]);
    cleared.add(file);
  }
}

for (const file of Object.keys(inputs)) visit(file, []);
