import { ORGANIZATION } from "@/lexicons/organization.ts";
import { PROFILE } from "@/lexicons/profile.ts";
import type { Environment } from "@/lib/config/env_file.ts";
import { identityMessage, recordMessage } from "./messages.ts";
import {
  inventOrganizations,
  organizationOf,
  profileOf,
  type SampleOrg,
  TEST_PDS_HOSTS,
  TRUSTED_PDS_HOST,
} from "./organizations.ts";
import { servePlc } from "./plc_server.ts";
import { Random } from "./random.ts";
import { TapServer } from "./tap_server.ts";

const EDIT_INTERVAL = 1500;
const LATE_JOINERS = 20;

/** A small network on loopback whose members keep joining and editing. */
export class SampleNetwork implements AsyncDisposable {
  readonly tap: TapServer = new TapServer();
  readonly #random = new Random(2026);
  readonly #organizations = inventOrganizations(this.#random);
  readonly #plc = servePlc((did) => this.#organizations.find((org) => org.did === did)?.pds);
  readonly #editor = setInterval(() => this.#edit(), EDIT_INTERVAL);
  #joined = 0;

  constructor() {
    while (this.#joined < this.#organizations.length - LATE_JOINERS) this.#join();
  }

  /** The settings that point a service at this network. */
  get settings(): Environment {
    return {
      TAP_URL: this.tap.url,
      PLC_URL: this.#plc.url,
      TEST_PDS_HOSTS,
      TRUSTED_PDS_HOSTS: TRUSTED_PDS_HOST,
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    clearInterval(this.#editor);
    await Promise.all([this.tap[Symbol.asyncDispose](), this.#plc[Symbol.asyncDispose]()]);
  }

  #join(): void {
    const org = this.#organizations[this.#joined++] as SampleOrg;
    this.tap.send(identityMessage(org.did, "active", org.handle));
    this.#publish(org, { live: false });
  }

  #edit(): void {
    const random = this.#random;
    if (this.#joined < this.#organizations.length && random.chance(0.3)) return this.#join();
    const org = random.pick(this.#organizations.slice(0, this.#joined));
    org.effort = 0.4 + 0.6 * random.next();
    this.#publish(org, { live: true });
  }

  #publish(org: SampleOrg, options: { live: boolean }): void {
    this.tap.send(
      recordMessage(org.did, PROFILE, profileOf(org, this.#random), options),
      recordMessage(org.did, ORGANIZATION, organizationOf(org, this.#random), options),
    );
  }
}
