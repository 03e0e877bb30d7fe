import { describeNote, isAddress, publishedKey, readSavedHead } from "@/cli/io/evidence.ts";
import { userPath } from "@/cli/io/input.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { writePrivateFile } from "@/lib/base/files.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { BrokenList, type Followed, LedgerClient } from "@/lib/protocol/lookups/ledger_client.ts";

interface Options extends Output {
  head?: string;
  save?: string;
  key?: string;
  resolve?: boolean;
}

export async function run(url: string, options: Options): Promise<void> {
  if (!isAddress(url)) throw new UserError(`${url} is not an address. Give the labeler's, with its https://`);
  const saved = await readSavedHead(options.head);
  const client = new LedgerClient(url.replace(/(\/api\/ledger\/\w+)?\/*([?#].*)?$/, ""));
  const head = await client.head();
  const expected = options.key ??
    (options.resolve ? await publishedKey(loadSettings(readEnvironment()), head.did) : undefined);
  const { fork, notes, broken } = await client.follow(saved, head).catch((error) => {
    if (!(error instanceof BrokenList)) throw error;
    return { fork: null, notes: [], broken: error.message };
  }) as Followed & { broken?: string };
  const keyIsConfirmed = head.signingKey === expected;
  const problem = expected && !keyIsConfirmed
    ? `The head is signed by ${head.signingKey}, and not by ${expected}`
    : fork ?? broken ?? null;

  if (problem) Deno.exitCode = 1;
  else if (options.save) save(options.save, `${JSON.stringify(head)}\n`);
  report(options, {
    ok: !problem,
    problem,
    isFork: fork !== null,
    from: saved?.id ?? 0,
    head,
    keyIsConfirmed,
    notes,
  }, [
    problem
      ? `FAILED. ${problem}`
      : saved
      ? `The ledger of ${head.did} extends the saved head: entry ${saved.id} leads to entry ${head.id}`
      : `The ${head.id} entries of ${head.did} lead to its signed head. With no --head, no earlier state was compared`,
    ...notes.map(describeNote),
    ...problem ? [] : [
      keyIsConfirmed
        ? `Signed by ${head.signingKey}`
        : head.signingKey === saved?.signingKey
        ? `Signed by the same key as the saved head, ${head.signingKey}`
        : `The key ${head.signingKey} is the server's own claim. Confirm it with --resolve or --key`,
      ...options.save ? [`Saved the head to ${options.save}`] : [],
    ],
  ]);
}

function save(path: string, text: string): void {
  try {
    writePrivateFile(userPath(path), text);
  } catch (error) {
    throw new UserError(`Cannot save the head to ${path}: ${describeError(error)}`);
  }
}
