/**
 * Lets error values reach the functions. A model often shows #DIV/0! until its inputs are chosen, and Excel
 * would otherwise not call us at all. The generator of functions.json has no tag for this setting.
 */
export class ErrorsAsArgumentsPlugin {
  constructor(asset) {
    this.asset = asset;
  }

  apply(compiler) {
    const { name } = this.constructor;
    const { Compilation, sources } = compiler.webpack;
    compiler.hooks.thisCompilation.tap(name, (compilation) => {
      compilation.hooks.processAssets.tap({ name, stage: Compilation.PROCESS_ASSETS_STAGE_ADDITIONS }, () => {
        const generated = compilation.getAsset(this.asset);
        if (!generated) return;
        const metadata = { allowErrorForDataTypeAny: true, ...JSON.parse(generated.source.source()) };
        compilation.updateAsset(this.asset, new sources.RawSource(JSON.stringify(metadata, null, 2)));
      });
    });
  }
}
