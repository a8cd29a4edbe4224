// Bundles one entry point to standard output.
// Usage: node bundle.mjs ENTRY JSON_FILE, where the file's contents become the constant BUILD.
import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";

const [entry, constants] = process.argv.slice(2);
const { outputFiles } = buildSync({
  entryPoints: [entry],
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
  define: { BUILD: readFileSync(constants, "utf8") },
});
process.stdout.write(outputFiles?.[0].text ?? "");
