import { transformSync } from "esbuild";

const OPTIONS = {
  target: "es2022",
  jsx: "automatic",
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
};

/** A webpack loader that strips types. `npm run typecheck` checks them. */
export default function stripTypes(source) {
  const { code, map } = transformSync(source, {
    ...OPTIONS,
    loader: this.resourcePath.endsWith(".tsx") ? "tsx" : "ts",
    sourcefile: this.resourcePath,
    sourcemap: this.sourceMap,
  });
  this.callback(null, code, map ? JSON.parse(map) : undefined);
}
