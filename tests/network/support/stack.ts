import assert from "node:assert/strict";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { fileURLToPath } from "node:url";
import { tempFolder } from "@/tests/support/process.ts";
import { until } from "@/tests/support/wait.ts";
import { Account } from "./account.ts";
import { startChild } from "./child.ts";

/** A real PLC directory and a real PDS, both empty. */
export class Stack {
  folder = tempFolder();

  static async start() {
    const cache = Deno.env.get("STACK_CACHE");
    assert.ok(cache, "Run these tests with `deno task test:network`");
    const stack = new Stack();
    const servers = stack.servers = startChild(join(cache, "runtime/node_modules/.bin/node"), {
      args: [fileURLToPath(import.meta.resolve("./servers.mjs")), join(cache, "servers"), stack.folder.path],
      cwd: stack.folder.path,
    });
    const addresses = await until(() => {
      assert.ok(servers.isRunning, servers.output);
      return /^\{"plcUrl".*\}$/m.exec(servers.output)?.[0];
    }, "the PDS to listen");
    return Object.assign(stack, JSON.parse(addresses));
  }

  createAccount(name) {
    return Account.create(this, name);
  }

  /** The token that the PDS would have mailed, if it holds one. */
  emailToken(did, purpose) {
    const db = new DatabaseSync(this.folder.file("account.sqlite"), { readOnly: true, timeout: 5000 });
    try {
      return db.prepare("SELECT token FROM email_token WHERE did = ? AND purpose = ?").get(did, purpose)
        ?.token;
    } finally {
      db.close();
    }
  }

  /** Reads from the PLC directory: the DID document, or `/data` or `/log`. */
  async plc(did, path = "") {
    const response = await fetch(`${this.plcUrl}/${did}${path}`);
    assert.equal(response.status, 200);
    return await response.json();
  }

  async [Symbol.asyncDispose]() {
    await this.servers.stop();
    this.folder[Symbol.dispose]();
  }
}
