import { PdsDouble } from "./pds.ts";
import { World } from "./world.ts";

/** The real service, with a PDS that holds the truth, a relay, and a Tap that reports on them as the real one does. */
export class NetworkWorld extends World {
  pds = new PdsDouble();
  pdsOf = (_did) => this.pds.url;

  constructor(env = {}, tapOptions = {}) {
    super({ ALLOW_PRIVATE_NETWORK: "true", SETTLE_MS: "20", ...env }, tapOptions);
    this.env.RELAY_URL = this.pds.url;
  }

  /** Something happens on the network. */
  happen(...messages) {
    this.tap.observe(...this.pds.write(...messages));
  }

  async isShown(subject) {
    return (await this.call(`/api/subjects/${subject}`)).status === 200;
  }

  asked(method, did) {
    return this.pds.requests.filter((request) =>
      request.method === method && (request.did ?? request.repo) === did
    ).length;
  }

  async [Symbol.asyncDispose]() {
    await super[Symbol.asyncDispose]();
    await this.pds[Symbol.asyncDispose]();
  }
}
