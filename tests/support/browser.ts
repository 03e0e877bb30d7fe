import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { chromium } from "playwright-core";

/** Chromium is outside Deno's permissions, so it is given no name to resolve but loopback. */
export function launchChromium() {
  const folders = Deno.env.get("PATH").split(":");
  const executablePath = Deno.env.get("CHROMIUM") ??
    ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
      folders.map((folder) => `${folder}/${name}`)
    )
      .find(existsSync);
  assert.ok(executablePath, "Install Chromium, or set CHROMIUM to its path");
  return chromium.launch({
    executablePath,
    args: ["--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}
