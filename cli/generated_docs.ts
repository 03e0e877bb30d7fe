/** The files that are made from the tables of settings and rules, so that they cannot disagree with the code. */
import { excerpt } from "@/lib/base/text/clean.ts";
import { type Setting, UNUSED_VARIABLES } from "@/lib/config/settings.ts";
import { NOTES, SIGNALS } from "@/lib/labelers/contract/findings.ts";
import { tierCondition } from "@/lib/labelers/contract/rubric.ts";
import { AGAINST, FOR, THRESHOLD } from "@/lib/labelers/detect/evidence.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { CATALOG, loadRules } from "@/lib/operations/assembly/assembly.ts";
import { capitalize } from "@/lib/web/pages/format.ts";

const NOTICE = "<!-- Made by `deno task docs`. Change the tables in the code, not this file. -->";

export function generatedFiles(): Record<string, string> {
  return {
    ".env.example": envExample(),
    "docs/settings.md": settingsPage(),
    "docs/rubrics.md": rubricsPage(),
  };
}

function table(head: string[], rows: (string | number)[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function page(...blocks: string[]): string {
  return `${blocks.join("\n\n")}\n`;
}

function envExample(): string {
  const entry = ([name, setting]: [string, Setting]): string =>
    `# ${setting.about.replaceAll("`", "")}\n#${name}=${setting.default ?? ""}`;
  return page(
    "# Copy this to .env and uncomment what you need. The values shown are the defaults.",
    ...Object.entries(CATALOG.settingGroups).flatMap((
      [group, settings],
    ) => [`### ${group}`, Object.entries(settings).map(entry).join("\n")]),
  );
}

function settingsPage(): string {
  const row = ([name, { about, aliases, ...setting }]: [string, Setting]): string[] => [
    `\`${name}\``,
    setting.default ? `\`${setting.default}\`` : "",
    aliases ? `${about} Also read as \`${aliases.join("` or `")}\`.` : about,
  ];
  return page(
    "# Settings",
    NOTICE,
    "Settings come from the environment, then from `.env` in the working folder. An empty value means the default. " +
      "Quote a value that holds `#`. A bad value stops the start and names the variable.",
    ...Object.entries(CATALOG.settingGroups).flatMap((
      [group, settings],
    ) => [`## ${group}`, table(["Variable", "Default", "Meaning"], Object.entries(settings).map(row))]),
    "## Accepted with a notice",
    table(
      ["Variable", "Not needed because"],
      Object.entries(UNUSED_VARIABLES).map(([name, reason]) => [`\`${name}\``, reason]),
    ),
  );
}

function rubricsPage(): string {
  const codes = (findings: Record<string, string>): string[][] =>
    Object.entries(findings).map(([code, meaning]) => [`\`${code}\``, meaning]);
  return page(
    "# Rubrics, tiers and signals",
    NOTICE,
    "These are the defaults. A running service shows its own values at `/docs`. [Judgement](judgement.md) explains how text is weighed.",
    ...RECORD_LABELERS.flatMap(({ noun, tiers, criteria }) => [
      `## ${capitalize(noun.many)}`,
      table(
        ["Label", "When", "Meaning"],
        tiers.map((tier) => [`\`${tier.value}\``, tierCondition(tiers, tier), tier.description]),
      ),
      table(
        ["Key", "Points", "Earned when"],
        criteria(loadRules({})).map(({ key, points, earnedWhen }) => [`\`${key}\``, points, earnedWhen]),
      ),
    ]),
    "## Evidence of a test",
    `Each text counts with the first row that it fits. A record is a test when its rows add up to ${THRESHOLD}.`,
    table(
      ["For", "Weight", "In", "Example"],
      Object.entries(FOR).map((
        [row, [weight, kinds, , , examples]],
      ) => [row, weight, kinds.join(", "), `\`${excerpt(examples.split(" | ")[0] ?? "", 50)}\``]),
    ),
    table(["Against", "Weight"], Object.entries(AGAINST).map(([row, [weight]]) => [row, weight])),
    "## Signals",
    "Any one of these makes the tier `likely-test`.",
    table(["Code", "The field…"], codes(SIGNALS)),
    "## Notes",
    "A note never makes a subject a test. Some explain lost points, and `imitation` keeps an organization from `high-quality`. A signal that its record outweighs is a note with the same code.",
    table(["Code", "The field…"], codes(NOTES)),
  );
}
