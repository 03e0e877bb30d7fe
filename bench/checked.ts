/** New organizations with every look-up that they cause: handles, websites, links, locations and proofs. */
import { fullOrganization, fullProfile } from "@/demo/full_records.ts";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { recordMessage, sampleDid } from "@/demo/messages.ts";
import { servePlc } from "@/demo/plc_server.ts";
import { pause, SECOND } from "@/lib/base/clock.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";
import { openForReading } from "@/lib/store/open.ts";
import { fileSize } from "@/lib/store/sqlite/space.ts";
import { usageOf } from "./measure.ts";
import { MOST_UNACKED, RunningService } from "./service.ts";

const OWED = `SELECT (SELECT count(*) FROM due) + (SELECT count(*) FROM url_checks WHERE state = 'pending')
  + (SELECT count(*) FROM checks WHERE answer IS NULL) + (SELECT count(*) FROM accounts WHERE handle IS NULL)`;

export async function measureChecked(subjects: number): Promise<Record<string, number>> {
  const handles = new Map(Array.from({ length: subjects }, (_, n) => [sampleDid(n), `trust${n}.sample`]));
  // The handle resolver, the PDS and every website. No site names its account, which is the most asking.
  await using web = serveOnLoopback((request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname.endsWith("resolveHandle")) {
      return Response.json({ did: sampleDid(/\d+/.exec(searchParams.get("handle") ?? "")?.[0] ?? "") });
    }
    if (pathname.endsWith("getRecord")) return Response.json({ value: { name: "Alderwick" } });
    return new Response("<p>Welcome", { status: pathname.startsWith("/.well-known/") ? 404 : 200 });
  });
  await using plc = servePlc(() => web.url, undefined, (did) => handles.get(did));
  await using service = await new RunningService({
    PLC_URL: plc.url,
    HANDLE_RESOLVER_URL: web.url,
    URL_ENRICHMENT_ENABLED: "true",
    ALLOW_PRIVATE_NETWORK: "true",
  }).start();

  const [start, before] = [performance.now(), usageOf(service.pid)];
  for (const [n, did] of [...handles.keys()].entries()) {
    while (service.tap.unacked > MOST_UNACKED) await pause(2);
    const website = `http://trust${n}.localhost:${web.port}`;
    const organization = {
      ...fullOrganization,
      urls: [{ url: `${website}/donate`, label: "Donate" }],
      location: { ...fullOrganization.location, uri: `at://${did}/app.certified.location/main` },
    };
    const profile = { ...fullProfile, displayName: `Alderwick River Trust ${n}`, website };
    service.tap.send(
      recordMessage(did, ORGANIZATION, organization, { live: false }),
      recordMessage(did, PROFILE, profile, { live: false }),
    );
  }
  {
    using db = openForReading(service.databasePath);
    await service.until(() => service.tap.unacked === 0 && db.value(OWED) === 0, SECOND);
  }
  const checkedPerSecond = subjects / (performance.now() - start) * 1000;
  const { cpuMs, peakMb } = usageOf(service.pid);
  await service.stop();
  return {
    checkedPerSecond,
    cpuMsPerSubject: (cpuMs - before.cpuMs) / subjects,
    peakMb,
    bytesPerSubject: fileSize(service.databasePath) / subjects,
  };
}
