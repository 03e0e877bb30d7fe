import type { OAuthClientMetadataInput } from "@atproto/oauth-client";
import { CALLBACK_PATH } from "./prover.ts";

const SCOPE = "atproto";

/** A public OAuth client. A PDS cannot fetch anything from loopback, so there the id spells the client out. */
export function clientMetadata(site: string, name: string): OAuthClientMetadataInput {
  const redirect = site + CALLBACK_PATH;
  const isLoopback = site.startsWith("http:");
  return {
    client_id: isLoopback
      ? `http://localhost?${new URLSearchParams({ redirect_uri: redirect, scope: SCOPE })}`
      : `${site}/oauth-client-metadata.json`,
    ...!isLoopback && { client_name: name, client_uri: site },
    application_type: isLoopback ? "native" : "web",
    redirect_uris: [redirect],
    scope: SCOPE,
    response_types: ["code"],
    grant_types: ["authorization_code"],
    token_endpoint_auth_method: "none",
    dpop_bound_access_tokens: true,
  };
}
