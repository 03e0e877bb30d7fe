import { print, printJson, printNotice, table } from "@/cli/io/terminal.ts";
import { isObject } from "@/lib/base/json.ts";
import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import { readClaim } from "@/lib/drift/claims/claim.ts";
import { Clusterer, type ClusterLink } from "@/lib/drift/claims/clusterer.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "@/lib/drift/claims/config.ts";
import { langsOf } from "@/lib/drift/claims/evidence.ts";
import { forEachLine } from "./files.ts";

interface Group {
  posts: number;
  firstText: string;
  link: ClusterLink | null;
}

export async function run(
  file: string,
  options: { json?: boolean },
  config: ClaimConfig = DEFAULT_CLAIM_CONFIG,
): Promise<void> {
  const clusterer = new Clusterer(config);
  const groups = new Map<number, Group>();
  let posts = 0, gated = 0;
  await forEachLine(file, (value) => {
    if (!isObject(value)) return 'Expected an object with "id" and "text"';
    const { id, text } = value;
    // A larger number would be printed back rounded.
    if (typeof id !== "string" && !Number.isSafeInteger(id)) {
      return '"id" must be a string, or an integer below 2^53';
    }
    if (typeof text !== "string") return '"text" must be a string';

    const claim = readClaim(text, config, langsOf({ langs: value.langs ?? [value.lang] }));
    const assignment = claim && clusterer.assign(claim);
    posts++;
    if (options.json) printJson({ id, cluster: assignment?.cluster ?? null });
    else if (!assignment) gated++;
    else {
      const group = groups.get(assignment.cluster) ??
        { posts: 0, firstText: excerpt(singleLine(text)), link: assignment.founded?.link ?? null };
      group.posts++;
      groups.set(assignment.cluster, group);
    }
  });

  if (posts === 0) printNotice("Nothing was clustered");
  else if (!options.json) {
    for (const line of listing(groups)) print(line);
    printNotice(`Posts: ${posts}. Clusters: ${groups.size}. Too slight to make a claim: ${gated}`);
  }
}

function listing(groups: Map<number, Group>): string[] {
  const rows = [...groups].sort(([, one], [, other]) => other.posts - one.posts)
    .map((
      [id, { posts, firstText, link }],
    ) => [id, posts, link ? `${link.relation} of ${link.cluster}` : "", firstText]);
  return table([["Cluster", "Posts", "Link", "First post"], ...rows]);
}
