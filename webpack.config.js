import path from "node:path";
import { fileURLToPath } from "node:url";
import CopyPlugin from "copy-webpack-plugin";
import FunctionsMetadataPlugin from "custom-functions-metadata-plugin";
import HtmlPlugin from "html-webpack-plugin";
import MinimizerPlugin from "minimizer-webpack-plugin";
import webpack from "webpack";
import { ErrorsAsArgumentsPlugin } from "./scripts/errors-as-arguments-plugin.js";
import { contentSecurityPolicy, OFFICE_JS } from "./scripts/page-policy.js";

const THIS_FILE = fileURLToPath(import.meta.url);
const inProject = (...parts) => path.resolve(THIS_FILE, "..", ...parts);

const common = (name, { mode, out }) => ({
  name,
  mode,
  context: inProject(),
  devtool: mode === "development" && "source-map",
  output: { path: inProject(out, name), clean: true },
  resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"] } },
  module: { rules: [{ test: /\.tsx?$/, loader: inProject("scripts/esbuild-loader.js") }] },
  optimization: {
    minimizer: [new MinimizerPlugin({ minify: MinimizerPlugin.esbuildMinify })],
    splitChunks: false,
    // Related modules side by side, with the shortest names, compress best.
    moduleIds: "natural",
    mangleExports: mode === "production" && "size",
  },
  cache: { type: "filesystem", name: `${name}-${mode}`, buildDependencies: { config: [THIS_FILE] } },
  performance: false,
  stats: "errors-warnings",
});

/** One page serves the functions and the pane. The pane's code is fetched when it is first shown. */
export function addIn(options, name = "add-in") {
  const base = common(name, options);
  return {
    ...base,
    entry: {
      // The narrower policy would bar live reloading.
      functions: [...(options.serving ? [] : ["./src/excel/worker/policy.ts"]), "./functions/page.ts"],
      worker: {
        import: "./src/excel/worker/entry.ts",
        filename: "worker.[fullhash].js",
        chunkLoading: "import-scripts",
      },
    },
    // Excel caches hard, so a new build needs new addresses. The manifest names functions.js, which keeps its name.
    output: {
      ...base.output,
      filename: "[name].js?[contenthash:8]",
      chunkFilename: "[name].[contenthash:8].js",
      assetModuleFilename: "[name].[contenthash:8][ext]",
      hashDigestLength: 8,
    },
    plugins: [
      // HiGHS's loader uses these only in Node. The address would be that of this folder.
      new webpack.IgnorePlugin({ resourceRegExp: /^node:/, contextRegExp: /highs/ }),
      new webpack.DefinePlugin({ "import.meta.url": '""' }),
      new FunctionsMetadataPlugin({ input: inProject("functions/functions.ts"), output: "functions.json" }),
      new ErrorsAsArgumentsPlugin("functions.json"),
      new HtmlPlugin({
        template: "functions/index.html",
        chunks: ["functions"],
        scriptLoading: "blocking",
        templateParameters: { officeJs: OFFICE_JS, policy: contentSecurityPolicy(options.serving) },
      }),
      new CopyPlugin({ patterns: [{ from: "assets/*.png" }] }),
    ],
  };
}

function report(options) {
  const base = common("report", options);
  return {
    ...base,
    entry: { report: "./taskpane/report/main.tsx" },
    output: { ...base.output, asyncChunks: false },
  };
}

function workbench(options) {
  return {
    ...common("workbench", options),
    entry: { workbench: "./workbench/main.ts" },
    optimization: { minimize: false },
    plugins: [new CopyPlugin({ patterns: [{ from: "*.{html,css}", context: "workbench" }] })],
  };
}

async function devServer() {
  const { getHttpsServerOptions } = await import("office-addin-dev-certs");
  return {
    host: "localhost",
    port: 3000,
    hot: false,
    static: false,
    // Excel on the web fetches functions.json from its own origin.
    headers: { "Access-Control-Allow-Origin": "*" },
    server: { type: "https", options: await getHttpsServerOptions() },
  };
}

const TARGETS = { "add-in": addIn, report, workbench };

/** `--env target=add-in,report,workbench` chooses what to build, and `--env out=FOLDER` where. */
export default async function configure(env, { mode = "production" }) {
  const options = { mode, out: env.out ?? "dist", serving: Boolean(env.WEBPACK_SERVE) };
  if (options.serving) return { ...addIn(options), devServer: await devServer() };
  return (env.target ?? "add-in,report").split(",").map((target) => {
    if (!TARGETS[target]) throw new Error(`No target "${target}". Choose from ${Object.keys(TARGETS)}.`);
    return TARGETS[target](options);
  });
}
