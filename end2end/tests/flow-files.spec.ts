// An owner changes a flow while the site runs.

import { readFileSync } from "node:fs";
import { expect, test } from "../fixtures/journey.js";

const flow = (price: string): string => `version = 1
product = "tokyo"
[[plans]]
id = "monthly"
name = "Monthly"
price = "${price}"
currency = "JPY"
interval = "month"
[[steps]]
kind = "plan"
`;

test("a new version reaches new orders at once, and leaves a begun one as it was", async ({
  member,
  page,
  demo,
  sandbox,
}) => {
  await sandbox.publish("tokyo");
  const fromWindows = Buffer.from(`\uFEFF${flow("4900").replaceAll("\n", "\r\n")}`, "utf16le");
  expect(demo.run("flows", "import", demo.write("tokyo.toml", fromWindows)).stdout).toContain("Imported version 1");
  expect(demo.run("flows", "export", "tokyo").stdout).toBe(flow("4900"));
  await member.openPortal("/delegation-subscribe?productId=tokyo");
  await page.getByRole("radio", { name: /¥4,900 per month/ }).check();
  await member.press("Continue");

  const mistaken = demo.run("flows", "import", demo.write("tokyo.toml", `${flow("59.50")}titel = "Plans"`));
  expect(mistaken.status).toBe(1);
  expect(mistaken.stderr).toMatch(/nothing was imported[^]*line 6.*price.*whole amount[^]*line 11.*titel/);
  expect(demo.run("flows", "import", demo.write("tokyo.toml", flow("5900"))).stdout).toContain("Imported version 2");

  await member.press("Subscribe and pay");
  await member.press("Your subscriptions");
  await expect(page.getByTestId("subscription")).toContainText("¥4,900 per month");
  await member.openPortal("/delegation-subscribe?productId=tokyo");
  await expect(page.getByRole("radio", { name: /¥5,900 per month/ })).toBeVisible();
});

test("the manual's flow passes the check", { tag: "@no-script" }, ({ demo }) => {
  const manual = readFileSync(new URL("../../docs/flows.md", import.meta.url), "utf8");
  const checked = demo.run("flows", "check", demo.write("manual.toml", /```toml\n([^]*?)```/.exec(manual)?.[1] ?? ""));
  expect(checked.status, checked.stderr).toBe(0);
  expect(manual).toContain(checked.stdout);
});
