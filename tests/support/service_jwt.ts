import { Buffer } from "node:buffer";
import { Secp256k1Keypair } from "@atproto/crypto";
import { LABELER_DID, sampleDid, SIGNING_KEY } from "./records.ts";

/** The token with which a PDS passes on a report of the first sample account, unless `claims` say otherwise. */
export async function serviceJwt(claims, key = SIGNING_KEY) {
  const payload = {
    iss: sampleDid(1),
    aud: LABELER_DID,
    lxm: "com.atproto.moderation.createReport",
    exp: Math.floor(Date.now() / 1000) + 600,
    jti: crypto.randomUUID(),
    ...claims,
  };
  const signed = [{ typ: "JWT", alg: "ES256K" }, payload].map((part) =>
    Buffer.from(JSON.stringify(part)).toString("base64url")
  ).join(".");
  return `${signed}.${
    Buffer.from(await (await Secp256k1Keypair.import(key)).sign(Buffer.from(signed))).toString("base64url")
  }`;
}
