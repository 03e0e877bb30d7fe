import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import development from "@/evaluation/development.json" with { type: "json" };
import heldOut from "@/evaluation/held_out.json" with { type: "json" };
import { readInput, userPath } from "@/cli/io/input.ts";
import { type Output, report, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { sha256 } from "@/lib/base/hash.ts";
import { evaluateClaims } from "@/lib/drift/claims/evaluate.ts";
import { readDocuments } from "@/lib/labelers/offline/documents.ts";
import {
  type FlagRate,
  flagRate,
  isOrganizationFlagged,
  isProjectFlagged,
} from "@/lib/labelers/offline/flag_rates.ts";

const text = z.string().nullish().transform((value) => value ?? undefined);
const Item = z.object({ name: text, title: text, summary: text, description: text, website: text });
const Items = z.object({ items: z.array(Item) });
const FormEntries = z.object({ items: z.array(Item.extend({ label: z.enum(["junk", "ok"]) })) });
type FormEntry = z.infer<typeof FormEntries>["items"][number];
const HALVES = ["development", "held-out"] as const;
const Pair = z.object({ a: z.string(), b: z.string(), label: z.number() });

export async function run(folder: string | undefined, options: Output & { show?: boolean }): Promise<void> {
  const invented = Object.entries({ development, "held-out": heldOut }).flatMap(([half, sets]) =>
    (["junk", "sincere"] as const).flatMap((kind) => [
      flagRate(
        `${kind} names (${half}, model-labelled)`,
        kind,
        sets[kind].names.map((name) => ({ name })),
        isOrganizationFlagged,
      ),
      flagRate(
        `${kind} titles (${half}, model-labelled)`,
        kind,
        sets[kind].titles.map((title) => ({ title })),
        isProjectFlagged,
      ),
    ])
  );
  const files = folder === undefined ? [] : filesIn(folder);
  const entries: FormEntry[][] = [];
  for (const file of files.filter((name) => /^forms-.*\.json$/.test(name))) {
    const [{ items } = { items: [] }] = await readAll(join(folder ?? "", file), FormEntries);
    entries.push(items);
  }
  const halves = Map.groupBy(entries.flat(), halfOf);
  const rates = entries.length === 0 ? [] : HALVES.flatMap((half) => formRates(half, halves.get(half) ?? []));
  for (const file of files.filter((name) => /^(org|projects)-.*\.json$/.test(name))) {
    const [{ items } = { items: [] }] = await readAll(join(folder ?? "", file), Items);
    rates.push(
      flagRate(file, "sincere", items, file.startsWith("org-") ? isOrganizationFlagged : isProjectFlagged),
    );
  }
  rates.push(...invented);
  const pairFile = files.find((name) => /^paraphrase.*\.jsonl$/.test(name));
  const claims = pairFile === undefined
    ? undefined
    : evaluateClaims(await readAll(join(folder ?? "", pairFile), Pair));

  const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
  report(
    options,
    { rates: rates.map((rate) => options.show ? rate : { ...rate, wrong: undefined }), claims },
    [
      ...table([
        ["Set", "Items", "Flagged", "Share"],
        ...rates.map((
          { set, items, flagged },
        ) => [set, items, flagged, items > 0 ? percent(flagged / items) : ""]),
      ]),
      ...options.show ? rates.flatMap(({ set, wrong }) => wrong.map((item) => `${set}: ${item}`)) : [],
      ...claims
        ? [
          `Same claim, ${claims.pairs} pairs: F1 ${claims.f1.toFixed(3)} at precision ${
            claims.precision.toFixed(3)
          }`,
          `Cluster changes: ${
            Object.entries(claims.flipRates).map(([edit, rate]) => `${edit} ${percent(rate)}`).join(", ")
          }`,
        ]
        : [],
    ],
  );
}

/** The name decides, so that an entry sent in twice is never in both halves. */
function halfOf({ name = "" }: FormEntry): (typeof HALVES)[number] {
  const firstByte = parseInt(sha256(name.trim().toLowerCase()).slice(0, 2), 16);
  return firstByte % 2 === 0 ? "development" : "held-out";
}

/** An entry in a form could be either kind of record, so it is judged as both. */
function formRates(half: string, entries: FormEntry[]): FlagRate[] {
  return Object.entries({ organizations: isOrganizationFlagged, activities: isProjectFlagged }).flatMap((
    [role, isFlagged],
  ) =>
    (["junk", "sincere"] as const).map((kind) =>
      flagRate(
        `forms (${half}): ${kind}, as ${role}`,
        kind,
        entries.filter(({ label }) => (label === "junk") === (kind === "junk")),
        isFlagged,
      )
    )
  );
}

function filesIn(folder: string): string[] {
  if (!existsSync(join(userPath(folder), "."))) throw new UserError(`${folder}: There is no such folder`);
  const names = [...Deno.readDirSync(userPath(folder))].map(({ name }) => name).filter((name) =>
    /^(forms-|org-|projects-|paraphrase)/.test(name)
  );
  if (names.length === 0) {
    throw new UserError(
      `${folder} has no forms-*.json, org-*.json, projects-*.json or paraphrase*.jsonl file`,
    );
  }
  return names.sort();
}

async function readAll<T>(path: string, schema: z.ZodType<T>): Promise<T[]> {
  return [...readDocuments(await readInput(path))].map((document) => {
    const parsed = "value" in document ? schema.safeParse(document.value).data : undefined;
    if (!parsed) {
      throw new UserError(
        `${path}: line ${document.line}: ${
          "problem" in document ? document.problem : "The fields are not the expected ones"
        }`,
      );
    }
    return parsed;
  });
}
