// Builds the playground into dist/. With --page, the interpreter that is there is kept.

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import esbuild from "esbuild";
import { notices } from "./notices.js";

const TARGET = "wasm32-unknown-unknown";
const here = (...parts) => path.join(import.meta.dirname, ...parts);

/** The usual Rust if it has the target; else Debian's, which builds the standard library itself. */
function toolchain() {
  const library = spawnSync("rustc", ["--print", "target-libdir", "--target", TARGET], { encoding: "utf8" }).stdout;
  if (library && fs.existsSync(library.trim())) return { cargo: "cargo", options: [], env: {} };
  if (fs.existsSync("/usr/lib/rustlib/src/rust/library") && fs.existsSync("/usr/bin/wasm-ld-19")) {
    const env = {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-19",
    };
    return { cargo: "/usr/bin/cargo", options: ["-Zbuild-std=std,panic_abort"], env };
  }
  console.error(
    `This needs \`rustup target add ${TARGET}\`, or Debian's rustc-web, cargo-web, rust-web-src and lld-19.`,
  );
  process.exit(1);
}

/** The page decompresses it itself: few hosts offer Brotli, and with gzip it would be 40% larger. */
function buildInterpreter() {
  const { cargo, options, env } = toolchain();
  const folder = here("..", "target", "web");
  const linker = [`-zstack-size=${2 << 20}`, `--max-memory=${1 << 30}`, "--compress-relocations"];
  const command = [
    "rustc",
    "-p",
    "skew-web",
    "--profile",
    "web",
    "--target",
    TARGET,
    "--target-dir",
    folder,
    ...options,
  ];
  execFileSync(cargo, [...command, "--", ...linker.map((option) => `-Clink-arg=${option}`)], {
    cwd: here(),
    env: { ...process.env, ...env },
    stdio: "inherit",
  });
  const module = fs.readFileSync(path.join(folder, TARGET, "web", "skew_web.wasm"));
  const params = { [zlib.constants.BROTLI_PARAM_LGWIN]: 24 };
  fs.writeFileSync(here("dist", "skew.wasm.br"), zlib.brotliCompressSync(module, { params }));
}

/** The tour comes first. */
function examples() {
  const names = fs.readdirSync(here("..", "examples")).filter((name) => name.endsWith(".skew"));
  names.sort((a, b) => Number(b === "tour.skew") - Number(a === "tour.skew") || a.localeCompare(b));
  return names.map((name) => ({
    name: name.slice(0, -5),
    text: fs.readFileSync(here("..", "examples", name), "utf8"),
  }));
}

async function buildPage() {
  const { metafile } = await esbuild.build({
    absWorkingDir: here(),
    entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css", "page/index.html"],
    outdir: "dist",
    bundle: true,
    minify: true,
    metafile: true,
    // The decompressor is told where its module is, and never looks beside itself.
    logOverride: { "empty-import-meta": "silent" },
    target: "es2022",
    define: { EXAMPLES: JSON.stringify(examples()) },
    // Each browser that runs WebAssembly reads the first of KaTeX's three formats.
    loader: { ".html": "copy", ".skew": "text", ".woff2": "file", ".woff": "empty", ".ttf": "empty" },
    assetNames: "fonts/[name]",
  });
  fs.copyFileSync(new URL(import.meta.resolve("brotli-dec-wasm/web/bg.wasm")), here("dist", "brotli.wasm"));
  fs.writeFileSync(here("dist", "licences.txt"), notices(metafile, TARGET));
}

fs.mkdirSync(here("dist"), { recursive: true });
if (!process.argv.includes("--page")) buildInterpreter();
await buildPage();
