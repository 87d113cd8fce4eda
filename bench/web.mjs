// Times a load in the WebAssembly module, against the command's time.
// Usage: node web.mjs MODULE LOAD ROM NATIVE-SECONDS NATIVE-KERNELS
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

const [module, load, rom, native, kernels] = process.argv.slice(2);
const { render } = await import(pathToFileURL(module).href);
let best = Infinity;
for (let run = 0; run < 7; run++) {
    const start = performance.now();
    await render(readFileSync(load), { rom: readFileSync(rom) });
    best = Math.min(best, performance.now() - start);
}
const ratio = (best / 1000 / Number(native)).toFixed(1);
console.log(`full, in Node: ${best.toFixed(0)} ms, ${ratio} times as long as with ${kernels}`);
const code = [module, module.replace(/mjs$/, "wasm")].map(
    (path) => gzipSync(readFileSync(path)).length,
);
console.log(`its code: ${((code[0] + code[1]) / 1000).toFixed(0)} kB gzipped`);
