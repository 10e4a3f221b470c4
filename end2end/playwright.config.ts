// EXECUTABLE names the built `vestibule`. Every test runs with and without JavaScript, unless it is tagged
// @script or @no-script. Chromium comes from PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  // The headless shell is the same engine without a window around it, and needs far less processor time.
  const names = ["chromium-headless-shell", "chromium", "chromium-browser"];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = paths.find((path) => existsSync(path));
  if (!found) throw new Error("The browser tests need chromium on PATH.");
  return found;
}

export default defineConfig({
  globalSetup: "./fixtures/contract-demo.ts",
  workers: 2,
  retries: 0,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    actionTimeout: 30_000,
    navigationTimeout: 45_000,
    locale: "en-GB",
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      // No name resolves beyond this machine, whatever a page or the browser itself asks for.
      args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"],
    },
  },
  projects: [
    { name: "script", testDir: "tests", grepInvert: /@no-script/, use: { javaScriptEnabled: true } },
    { name: "no-script", testDir: "tests", grepInvert: /@script/, use: { javaScriptEnabled: false } },
    { name: "contract", testDir: "contract" },
  ],
});
