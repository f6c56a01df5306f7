import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each layer, and the layers that it may import. See docs/architecture.md. */
const BELOW = {
  "src/numerics": [],
  "src/geometry": ["numerics"],
  "src/formula": [],
  "src/ir": ["formula", "numerics"],
  "src/compile": ["ir", "formula"],
  "src/solver": ["ir", "geometry", "numerics"],
  "src/model": ["solver", "compile", "ir", "formula", "numerics"],
  "src/xlsx": ["model", "formula"],
  "src/worker": ["model", "formula"],
  "src/excel": ["worker", "picture", "model", "compile", "formula"],
  "src/picture": ["model", "formula", "solver", "geometry", "numerics"],
  "src/cli": ["worker", "picture", "xlsx", "model", "formula", "solver"],
  functions: ["excel", "model", "formula"],
  taskpane: ["picture", "excel", "model", "formula", "solver", "geometry", "numerics"],
};
const TOUCH_OFFICE = ["src/excel", "functions", "taskpane"];

const layerName = (folder) => folder.replace("src/", "");
const layers = Object.entries(BELOW).map(([folder, allowed]) => {
  const barred = [...Object.keys(BELOW).map(layerName), "workbench"].filter(
    (name) => name !== layerName(folder) && !allowed.includes(name),
  );
  // src/formula has a folder of its own called functions.
  const names = folder === "src/formula" ? barred.filter((name) => name !== "functions") : barred;
  const regex = `^(\\.\\./)+(src/)?(${names.join("|")})/`;
  return {
    files: [`${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message: "Imports point down." }] }],
      "no-restricted-globals": TOUCH_OFFICE.includes(folder)
        ? "off"
        : ["error", "Office", "Excel", "OfficeExtension", "CustomFunctions"],
    },
  };
});

export default tseslint.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  layers,
);
