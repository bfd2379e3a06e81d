// The licences of what a visitor downloads: the packages in the page, and the crates in the interpreter.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const here = (...parts) => path.join(import.meta.dirname, ...parts);

function packages(metafile) {
  const names = Object.keys(metafile.inputs).map((input) => input.match(/node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1]);
  return [...new Set(names.filter(Boolean))].map((name) => {
    const folder = here("node_modules", name);
    return { name, folder, license: JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8")).license };
  });
}

function crates(target) {
  const cargo = (...words) => execFileSync("cargo", words, { cwd: here(), encoding: "utf8", maxBuffer: 1 << 26 });
  const tree = cargo("tree", "-p", "skew-web", "--target", target, "-e", "normal,no-proc-macro", "--prefix", "none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  return JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    .packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({ name, license, folder: path.dirname(manifest_path) }));
}

/** Where there is a choice, the MIT licence, which is shorter. Where there is no text, the licence's name. */
function notice({ name, folder, license }) {
  const files = fs.readdirSync(folder).filter((entry) => /^licen[cs]e/i.test(entry));
  const chosen = files.length > 1 ? files.filter((file) => !/apache/i.test(file)) : files;
  const texts = chosen.map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
  return [`${name} (${license})`, ...texts].join("\n\n");
}

export function notices(metafile, target) {
  const own = { name: "skew", folder: here(".."), license: "MIT OR Apache-2.0" };
  return [own, ...packages(metafile), ...crates(target)].map(notice).join("\n\n");
}
