import { fileURLToPath } from "node:url";
import webpack from "webpack";
import { addIn } from "../../webpack.config.js";

/** The add-in with a pane that has no face, and hands its actions to the tests. */
export default function configure({ out }) {
  const config = addIn({ mode: "production", out }, "actions");
  const pane = fileURLToPath(new URL("actions-pane.js", import.meta.url));
  config.plugins.push(new webpack.NormalModuleReplacementPlugin(/taskpane\/mount\.js$/, pane));
  return { ...config, optimization: { minimize: false } };
}
