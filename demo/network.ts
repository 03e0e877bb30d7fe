import type { DidDocument } from "@atproto/common-web";
import type { Environment } from "@/lib/config/env_file.ts";
import { ACTIVITY } from "@/lib/labelers/activity/record.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";
import { activityOf, floodOf } from "./activities.ts";
import { JetstreamServer } from "./jetstream_server.ts";
import { type LoopbackServer, serveOnLoopback } from "./loopback.ts";
import { identityMessage, recordMessage } from "./messages.ts";
import {
  inventOrganizations,
  inventOriginalAndCopy,
  organizationOf,
  profileOf,
  type SampleOrg,
  TEST_PDS_HOSTS,
  TRUSTED_PDS_HOST,
} from "./organizations.ts";
import { servePlc } from "./plc_server.ts";
import { dayOfPosts, postMessage } from "./posts.ts";
import { Random } from "./random.ts";
import { TapServer } from "./tap_server.ts";

const EDIT_INTERVAL = 1500;
const LATE_JOINERS = 20;

/** A small network on loopback whose members keep joining, editing and posting. */
export class SampleNetwork implements AsyncDisposable {
  readonly #parts = new AsyncDisposableStack();
  readonly tap: TapServer = this.#parts.use(new TapServer());
  readonly #jetstream = this.#parts.use(new JetstreamServer());
  /** Every organization's website, of which a few are gone and some name their owner. It also resolves handles, and is a relay that knows of no more accounts. */
  readonly #web = this.#parts.use(serveOnLoopback(({ url }): Response => {
    const { hostname, pathname, searchParams } = new URL(url);
    const did = this.#everyone.find(({ handle }) => handle === searchParams.get("handle"))?.did;
    if (pathname.endsWith("resolveHandle")) return Response.json({ did }, { status: did ? 200 : 400 });
    if (pathname === "/.well-known/atproto-did") {
      const owner = this.#provers.find(({ website }) => new URL(website).hostname === hostname);
      return new Response(owner?.did, { status: owner ? 200 : 404 });
    }
    return pathname.startsWith("/xrpc/")
      ? Response.json({ repos: [] })
      : new Response(null, { status: hostname.startsWith("ko") || hostname.startsWith("g") ? 404 : 200 });
  }));
  readonly #random = new Random(2026);
  readonly #siteOf = (slug: string): string => `http://${slug}.localhost:${this.#web.port}`;
  readonly #organizations = inventOrganizations(this.#random, this.#siteOf);
  /** These two never edit their records, so that they stay alike. */
  readonly originalAndCopy: [SampleOrg, SampleOrg] = inventOriginalAndCopy(this.#siteOf);
  readonly #everyone = [...this.#organizations, ...this.originalAndCopy];
  readonly #provers = [this.originalAndCopy[0], ...this.#organizations.filter((_, at) => at % 4 === 0)];
  readonly #plc: LoopbackServer;
  #joined = 0;

  constructor(labeler: DidDocument) {
    this.#plc = this.#parts.use(
      servePlc((did) => this.#find(did)?.pds, undefined, (did) => this.#find(did)?.handle, labeler),
    );
    while (this.#joined < this.#organizations.length - LATE_JOINERS) this.#join();
    this.#introduce(this.originalAndCopy[0], new Random(1));
    const { did } = this.appellant;
    this.tap.send(
      ...floodOf(12).map((value, n) =>
        recordMessage(did, ACTIVITY, value, { rkey: `drive${n}`, live: false })
      ),
    );
    for (const { message, time } of dayOfPosts(this.#random)) this.#jetstream.send(message, time);
    this.#parts.adopt(setInterval(() => this.#edit(), EDIT_INTERVAL), clearInterval);
  }

  /** An organization with reason to dispute its label. */
  get appellant(): SampleOrg {
    return this.#organizations.find(({ name }) => name.endsWith("(Dev)")) as SampleOrg;
  }

  /** The settings that point a service at this network. */
  get settings(): Environment {
    return {
      TAP_URL: this.tap.url,
      PLC_URL: this.#plc.url,
      RELAY_URL: this.#web.url,
      HANDLE_RESOLVER_URL: this.#web.url,
      JETSTREAM_WS: this.#jetstream.url,
      ALLOW_PRIVATE_NETWORK: "true",
      // The sample has no PDS to compare with.
      RECONCILE_INTERVAL_MS: "0",
      TEST_PDS_HOSTS,
      TRUSTED_PDS_HOSTS: TRUSTED_PDS_HOST,
    };
  }

  introduceCopy(): void {
    this.#introduce(this.originalAndCopy[1], new Random(1));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#parts.disposeAsync();
  }

  #find(did: string): SampleOrg | undefined {
    return this.#everyone.find((org) => org.did === did);
  }

  #join(): void {
    this.#introduce(this.#organizations[this.#joined++] as SampleOrg, this.#random);
  }

  #introduce(org: SampleOrg, random: Random): void {
    this.tap.observe(identityMessage(org.did, "active", org.handle));
    this.#publish(org, random);
  }

  #edit(): void {
    const random = this.#random;
    this.#jetstream.send(postMessage(random));
    if (this.#joined < this.#organizations.length && random.chance(0.3)) return this.#join();
    const org = random.pick(this.#organizations.slice(0, this.#joined));
    org.effort = 0.4 + 0.6 * random.next();
    this.#publish(org, random);
  }

  /** Tap finds an account by its organization record, so with that last, a new account arrives as a backfill. */
  #publish(org: SampleOrg, random: Random): void {
    const profile = recordMessage(org.did, PROFILE, profileOf(org, random));
    const organization = organizationOf(org, random);
    this.tap.observe(
      profile,
      recordMessage(org.did, ACTIVITY, activityOf(org, random), { rkey: "report" }),
      recordMessage(org.did, ORGANIZATION, organization),
    );
  }
}
