/** What others can rely on, as one line for each fact. A release's lines must all be among today's. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { UNUSED_VARIABLES } from "@/lib/config/settings.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { ROOT, spawn } from "@/tests/support/process.ts";
import { cliSurface } from "./cli_surface.ts";
import { httpSurface, lookupSurface } from "./http_surface.ts";

const ENTRY_POINTS = [
  "main.ts",
  "cli/main.ts",
  "demo/main.ts",
  "bench/main.ts",
  "Dockerfile",
  "compose.yaml",
  "deploy/alerts.yml",
  "deploy/tap.Dockerfile",
  ".env.example",
];

/** The stage has played the story. Measuring changes it further. */
export async function measureSurface(stage) {
  const { tasks } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  const lines = [
    ...ENTRY_POINTS.filter((path) => existsSync(ROOT + path)).map((path) => `entry ${path}`),
    ...Object.keys(tasks).map((name) => `task ${name}`),
    ...CATALOG.all.flatMap(({ name, tiers }) => tiers.map(({ value }) => `label ${name} ${value}`)),
    ...settings(),
    ...await commands(),
    ...await cliSurface(),
    ...metrics(await stage.text("/metrics")),
    ...await httpSurface(stage),
    ...await lookupSurface(),
  ];
  return [...new Set(lines)].sort();
}

function settings() {
  return [
    ...Object.values(CATALOG.settingGroups).flatMap(Object.entries).flatMap(([name, setting]) => [
      `setting ${name}`,
      ...setting.default === undefined ? [] : [`setting ${name} = ${JSON.stringify(setting.default)}`],
      ...(setting.aliases ?? []).map((alias) => `setting ${name} alias ${alias}`),
    ]),
    ...Object.keys(UNUSED_VARIABLES).map((name) => `setting ${name}`),
  ];
}

async function commands() {
  const { code, stdout, stderr } = await spawn("tests/release/describe_commands.ts", { cwd: ROOT }).exited;
  assert.equal(code, 0, stderr);
  return stdout.trim().split("\n");
}

/** The runtime's own metrics differ from one platform to the next, so they are left out. */
function metrics(text) {
  return [
    ...[...text.matchAll(/^# TYPE (\w+) (\w+)$/gm)].map(([, name, type]) => `${name} is a ${type}`),
    ...[...text.matchAll(/^(\w+)\{(.*)\} /gm)].flatMap(([, name, labels]) =>
      labels.match(/\w+="[^"]*"/g).map((label) => `${name} ${label}`)
    ),
  ].filter((line) => !/^(nodejs|process)_/.test(line)).map((line) => `metric ${line}`);
}
