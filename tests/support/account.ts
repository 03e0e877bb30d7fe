import { serveOnLoopback } from "@/demo/loopback.ts";
import { SAMPLE_CID } from "@/demo/messages.ts";
import { LABELER_DID as did } from "./records.ts";

/** The labeler's own PDS and its PLC entry, as far as setup uses them. */
export function serveAccount() {
  const account = { emails: 0, declaration: undefined };
  const refuse = (error, message) => Response.json({ error, message }, { status: 400 });
  const server = serveOnLoopback(async (request) => {
    const name = decodeURIComponent(new URL(request.url).pathname).split(/[./]/).at(-1);
    const body = await request.json().catch(() => ({}));
    const { verificationMethods, services } = account.state;
    const answers = {
      [did]: () => ({
        id: did,
        alsoKnownAs: ["at://labeler.test"],
        verificationMethod: Object.entries(verificationMethods)
          .map(([id, key]) => ({
            id: `${did}#${id}`,
            type: "Multikey",
            controller: did,
            publicKeyMultibase: key.slice(8),
          })),
        service: Object.entries(services).map(([id, { type, endpoint }]) => ({
          id: `#${id}`,
          type,
          serviceEndpoint: endpoint,
        })),
      }),
      listReposByCollection: () => ({ repos: [] }),
      data: () => account.state,
      resolveHandle: () => ({ did }),
      createSession: () => ({ did, handle: "labeler.test", accessJwt: body.password, refreshJwt: "r" }),
      requestPlcOperationSignature: () =>
        request.headers.get("authorization") === "Bearer main-pw"
          ? (account.emails++, new Response())
          : refuse("InvalidToken", "Bad token scope"),
      signPlcOperation: () =>
        body.token === "GOOD" ? { operation: body } : refuse("InvalidToken", "Token is invalid"),
      submitPlcOperation: () => (account.state = body.operation, new Response()),
      putRecord:
        () => (account.declaration = body.record, { uri: `at://${did}/a.b.c/self`, cid: SAMPLE_CID }),
      getRecord: () =>
        account.declaration
          ? { uri: `at://${did}/a.b.c/self`, value: account.declaration }
          : refuse("RecordNotFound", "None"),
    };
    const answer = answers[name]?.() ?? new Response(null, { status: 404 });
    return answer instanceof Response ? answer : Response.json(answer);
  });
  account.state = {
    verificationMethods: { atproto: "did:key:zOwn" },
    services: {
      atproto_pds: { type: "AtprotoPersonalDataServer", endpoint: server.url },
      other: { type: "Other", endpoint: "https://o.sample" },
    },
  };
  return Object.assign(account, server);
}
