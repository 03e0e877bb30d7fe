import { AtpAgent } from "@atproto/api";
import { serveOnLoopback } from "@/demo/loopback.ts";

/** Answers `listReposByCollection`, which a PDS lacks, from what the real PDS holds. */
export function serveRelay({ pdsUrl }) {
  const { repo, sync } = new AtpAgent({ service: pdsUrl }).com.atproto;
  return serveOnLoopback(async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname !== "/xrpc/com.atproto.sync.listReposByCollection") {
      return new Response(null, { status: 404 });
    }
    const collection = searchParams.get("collection");
    const repos = [];
    for (const { did, active } of (await sync.listRepos()).data.repos) {
      // A relay's index has stale entries, so inactive accounts stay listed.
      const isListed = !active || (await repo.listRecords({ repo: did, collection })).data.records.length > 0;
      if (isListed) repos.push({ did });
    }
    return Response.json({ repos });
  });
}
