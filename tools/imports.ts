/** The rules on which folder may import which. Type imports count, and tests may import anything. */
import { dirname, join } from "node:path/posix";

/** A room imports only from those after it. */
export const ROOMS: readonly string[] = [
  "web",
  "service",
  "operations",
  "drift",
  "engine",
  "store",
  "labelers",
  "protocol",
  "config",
  "base",
];

const MOST_FILES_NAMING_DRIFT = 5;
const SPECIFIER = /\b(?:from|import)[\s(]+["`]((?:@|\.\.?)\/[^"`]+)["`]/g;

/** Takes the text of each source file by its path. */
export function findImportProblems(sources: ReadonlyMap<string, string>): string[] {
  const imports = [...sources].flatMap(([path, text]) =>
    [...text.matchAll(SPECIFIER)].map(([, specifier = ""]): Import => ({
      from: path,
      to: specifier.startsWith("@/") ? specifier.slice(2) : join(dirname(path), specifier),
    }))
  ).filter(({ to }) => to.startsWith("lib/") || !to.endsWith(".json"));
  return [
    ...strayFiles([...sources.keys()]),
    ...wrongWays(imports),
    // An import that goes up closes dozens of rings, which would bury its one line.
    ...cycles(imports.filter((step) => !goesUp(step))),
    ...driftMentions(sources),
  ];
}

interface Import {
  from: string;
  to: string;
}

/** Everything outside `lib/` stands above the rooms, at -1. */
function levelOf(path: string): number {
  const [top, room = ""] = path.split("/");
  return top === "lib" ? ROOMS.indexOf(room) : -1;
}

function strayFiles(paths: string[]): string[] {
  return paths.filter((path) => path.startsWith("lib/") && levelOf(path) < 0)
    .map((path) => `${path} is in no room. The rooms are ${ROOMS.join(", ")}`);
}

function goesUp({ from, to }: Import): boolean {
  return levelOf(to) < levelOf(from);
}

function wrongWays(imports: Import[]): string[] {
  return imports.filter(goesUp)
    .map(({ from, to }) => `${from} imports ${to}, which is above its room`);
}

/** Follows every chain of folders, so a ring of three is found as well as a pair. */
function cycles(imports: Import[]): string[] {
  const outOf = Map.groupBy(
    imports.filter(({ from, to }) => dirname(from) !== dirname(to)),
    ({ from }) => dirname(from),
  );
  const finished = new Set<string>();
  const problems = new Map<string, string>();
  const visit = (folder: string, chain: Import[]): void => {
    const start = chain.findIndex(({ from }) => dirname(from) === folder);
    if (start >= 0) {
      const ring = chain.slice(start);
      const steps = ring.map(({ from, to }) => `${from} imports ${to}`).join(", and ");
      problems.set(ring.map(({ from }) => dirname(from)).join(), `Folders import each other: ${steps}`);
    } else if (!finished.has(folder)) {
      for (const step of outOf.get(folder) ?? []) visit(dirname(step.to), [...chain, step]);
      finished.add(folder);
    }
  };
  for (const folder of outOf.keys()) visit(folder, []);
  return [...problems.values()];
}

function driftMentions(sources: ReadonlyMap<string, string>): string[] {
  const naming = [...sources].filter(([path, text]) =>
    /^lib\/(?!drift\/|store\/migrations\/)/.test(path) && /drift(?!watch)|observatory/i.test(text)
  ).map(([path]) => path);
  return naming.length > MOST_FILES_NAMING_DRIFT
    ? [
      `More than ${MOST_FILES_NAMING_DRIFT} files name the observatory: ${
        naming.join(", ")
      }. Go through its plugin`,
    ]
    : [];
}
