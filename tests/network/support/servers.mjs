// Run by Node: serves a real PLC directory and PDS, prints their addresses, and ends when its input closes.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import process from "node:process";

const [installFolder, dataDirectory] = process.argv.slice(2);
const require = createRequire(join(installFolder, "package.json"));
const { Database, PlcServer } = require("@did-plc/server");
const { PDS } = require("@atproto/pds");

// Both packages' own `start` would listen on every interface.
async function listen(app, port = 0) {
  const server = app.listen(port, "127.0.0.1");
  await once(server, "listening");
  server.keepAliveTimeout = 0;
  return server;
}

const plc = await listen(PlcServer.create({ db: Database.mock() }).app);
const plcUrl = `http://127.0.0.1:${plc.address().port}`;

// The PDS writes its port into DID documents, so it must know it before it listens.
const placeholder = await listen(createServer());
const { port } = placeholder.address();
const secret = () => randomBytes(32).toString("hex");
const pds = await PDS.fromEnv({
  port,
  hostname: "localhost",
  devMode: true,
  dataDirectory,
  blobstoreDiskLocation: join(dataDirectory, "blobs"),
  // Its own look-ups, as when it passes a report on, refuse an address in digits.
  didPlcUrl: plcUrl.replace("127.0.0.1", "localhost"),
  serviceHandleDomains: [".test"],
  inviteRequired: false,
  jwtSecret: secret(),
  adminPassword: secret(),
  plcRotationKeyK256PrivateKeyHex: secret(),
});
await pds.ctx.sequencer.start();
await once(placeholder.close(), "close");
await listen(pds.app, port);

console.log(JSON.stringify({ plcUrl, pdsUrl: `http://localhost:${port}` }));
process.stdin.on("end", () => process.exit()).resume();
