// A step on the owner's own page: the sandbox's, and the one that the manual shows.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "../fixtures/journey.js";
import { listen } from "../fixtures/loopback.js";

test("the order goes on only with the owner's signed yes, once", async ({ member, page, sandbox, expectStatus }) => {
  await member.startOrder("Marketplace");
  await member.fill({ "Seller id": "12345" });
  await member.press("Continue");
  await expect(member.alert).toHaveText("This is not in the expected form.");
  await member.fill({ "Seller id": "S-12345" });
  await member.press("Continue");
  await member.press("Continue");
  await expect(member.heading).toHaveText("Purchase approval");
  const no = (await member.control("Decline").getAttribute("href")) ?? "";
  await member.press("Decline");
  await expect(member.alert).toContainText("This step was declined.");

  expectStatus(403);
  await member.open(no.replace("result=declined", "result=accepted"));
  await expect(member.heading).toHaveText("This answer cannot be used");
  await member.press("Back to your order");
  await member.press("Continue");
  const reference = await page.getByTestId("external-reference").innerText();
  const yes = (await member.control("Approve").getAttribute("href")) ?? "";
  await member.press("Approve");
  await expect(member.fact("Reference")).toHaveText(reference);

  await member.press("Edit Your shop");
  await member.fill({ "Seller id": "S-54321" });
  await member.press("Continue");
  await expect(member.main.getByRole("heading", { level: 2 })).toHaveText("Seller check");
  await member.open(yes);
  await expect(member.heading).toHaveText("This answer cannot be used");
  await member.press("Back to your order");
  await member.press("Continue");
  await member.press("Approve");
  await member.press("Subscribe");
  expect(await sandbox.echo(await member.shownKey())).toBe(200);
});

test("the owner's side works as the manual prints it", { tag: "@no-script" }, async ({ member, demo, sandbox }) => {
  const manual = readFileSync(new URL("../../docs/flows.md", import.meta.url), "utf8");
  const script = demo.write("external.mjs", /```js\n([^]*?)```/.exec(manual)?.[1] ?? "");
  const vacated = await listen(() => undefined);
  vacated.close();
  const env = { PORT: new URL(vacated.origin).port, SECRET: demo.run("flows", "secret").stdout.trim() };
  const owner = spawn(process.execPath, [script], { env, stdio: "inherit" });
  const ended = once(owner, "exit");
  try {
    await expect(async () => expect((await fetch(vacated.origin)).status).toBe(403)).toPass();
    await sandbox.publish("procured");
    const flow = `version = 1\nproduct = "procured"\n[[steps]]\nkind = "external"\nurl = "${vacated.origin}/check"`;
    expect(demo.run("flows", "import", demo.write("procured.toml", flow)).status).toBe(0);
    await member.openPortal("/delegation-subscribe?productId=procured");
    await member.press("Continue");
    await expect(member.fact("Reference")).toHaveText("PO-4711");
  } finally {
    owner.kill();
    await ended;
  }
});
