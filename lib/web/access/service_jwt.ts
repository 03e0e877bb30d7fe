/** Verifies the token with which a PDS forwards an account's request. */
import { Buffer } from "node:buffer";
import { verifySignature } from "@atproto/crypto";
import { isValidDid } from "@atproto/syntax";
import { z } from "zod";
import { HOUR } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import { sha256 } from "@/lib/base/hash.ts";
import { accountKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import type { Context } from "@/lib/web/routing/mod.ts";
import { bearerToken } from "./admin.ts";

/** A PDS issues tokens for an hour at most. Each must be remembered until it ends. */
const LONGEST_LIFE = 2 * HOUR;

const Header = z.object({ alg: z.enum(["ES256K", "ES256"]), typ: z.literal("JWT").optional() });
const Claims = z.object({
  iss: z.string(),
  aud: z.string(),
  exp: z.number(),
  lxm: z.string().optional(),
  jti: z.string().optional(),
});

export interface Caller {
  did: string;
  /** The writer refuses a token that it has seen before. */
  token: { id: string; expiresAt: number };
}

export async function verifyServiceJwt(ctx: Context, method: string): Promise<Caller> {
  const { config, jobs } = ctx.state.service;
  const jwt = bearerToken(ctx);
  if (!jwt) throw new HttpError(401, "Send a service token as Bearer", "AuthRequired");
  const [head = "", body = "", signature = "", ...extra] = jwt.split(".");
  const [header, claims] = [decode(Header, head), decode(Claims, body)];
  const did = claims?.iss ?? "";
  if (!header || !claims || extra.length > 0 || !isValidDid(did)) {
    throw new HttpError(401, "The token is malformed", "BadJwt");
  }

  const expiresAt = Math.ceil(claims.exp * 1000);
  if (expiresAt <= Date.now()) throw new HttpError(401, "The token has expired", "JwtExpired");
  if (expiresAt > Date.now() + LONGEST_LIFE) throw new HttpError(401, "The token lasts too long", "BadJwt");
  if (claims.aud !== config.DID && claims.aud !== `${config.DID}#atproto_labeler`) {
    throw new HttpError(401, "The token is for another service", "BadJwtAudience");
  }
  if (claims.lxm !== method) {
    throw new HttpError(401, `The token is not for ${method}`, "BadJwtLexiconMethod");
  }

  // The key is looked up every time, so a rotated one is never stale.
  const document = await jobs.run("keys", { did });
  const didKey = document && accountKeyOf(document);
  if (!didKey) throw new HttpError(401, `The key of ${did} could not be looked up`, "BadJwtSignature");
  const signed = `${head}.${body}`;
  // The reference verifier takes a high-S signature. Replay is told by the claims, so a twin gains nothing.
  const options = { jwtAlg: header.alg, allowMalleableSig: true };
  const isValid = await Promise.try(() =>
    verifySignature(didKey, Buffer.from(signed), Buffer.from(signature, "base64url"), options)
  )
    .catch(() => false);
  if (!isValid) throw new HttpError(401, "The token's signature is not valid", "BadJwtSignature");
  return { did, token: { id: sha256(`${did} ${claims.jti ?? signed}`), expiresAt } };
}

function decode<T>(schema: z.ZodType<T>, part: string): T | undefined {
  try {
    return schema.parse(JSON.parse(Buffer.from(part, "base64url").toString()));
  } catch {
    return undefined;
  }
}
