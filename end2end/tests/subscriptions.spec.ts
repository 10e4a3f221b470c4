// A product's rules, approval, and the keys of a subscription.

import { expect, test } from "../fixtures/journey.js";

test("a silent product subscribes on arrival, once, and keeps its limit", async ({ member, sandbox }) => {
  const link = await member.signedLink("/delegation-subscribe?productId=trial");
  await member.open(link);
  await expect(member.heading).toHaveText("You are subscribed to Trial");
  const key = await member.shownKey();
  expect(await sandbox.echo(key)).toBe(200);
  await member.open(link);
  expect(await member.shownKey()).toBe(key);

  await member.startOrder("Trial");
  await expect(member.heading).toHaveText("You have reached this product's limit");
  expect(await sandbox.subscriptions(member.person.email)).toHaveLength(1);
});

test("products that are hidden, unpublished or open cannot be subscribed to", async ({ member, expectStatus }) => {
  await member.openSite("/account");
  await expect(member.control("Subscribe Starter")).toBeVisible();
  await expect(member.main.getByRole("heading", { name: /^(Partners|Preview)$/ })).toHaveCount(0);
  expectStatus(403);
  for (const product of ["partners", "preview", "unheard-of"]) {
    await member.openPortal(`/delegation-subscribe?productId=${product}`);
    await expect(member.heading).toHaveText("This product is not available");
  }
  await member.openPortal("/delegation-subscribe?productId=open");
  await expect(member.heading).toHaveText("No subscription is needed");
});

test("a product's description keeps its formatting, and nothing that runs or loads", async ({ member, sandbox }) => {
  const active = '<script>alert(1)</script><img src="/gone.png" onerror="alert(2)"><a href="javascript:alert(3)">c</a>';
  await sandbox.publish("described", `<p style="position:fixed">Very <em>fast</em></p>${active}`);
  await member.openPortal("/delegation-subscribe?productId=described");
  await expect(member.main.locator("em")).toHaveText("fast");
  expect(await member.main.locator(".prose").innerHTML()).not.toMatch(/alert|style|<img/);
});

test("a review that is sent twice makes one subscription", async ({ member, page, sandbox }) => {
  await member.startOrder("Unlimited");
  await sandbox.setSwitches({ delay_ms: 200 });
  const sending = page.waitForRequest((request) => request.method() === "POST");
  const pressing = member.press("Subscribe");
  const again = await page.request.fetch(await sending);
  await pressing;
  expect(await again.text()).toContain(await member.shownKey());
  expect(await sandbox.subscriptions(member.person.email)).toHaveLength(1);
});

test("a request waits for approval, and both decisions in Azure are mailed", async ({
  member,
  page,
  sandbox,
  expectStatus,
}) => {
  const { email } = member.person;
  const request = async (): Promise<string> => {
    await member.startOrder("Enterprise");
    await member.fill({ Organisation: "Analytical Engines", "What will you use it for?": "Tables" });
    await member.press("Continue");
    await member.press("Request subscription");
    await expect(member.heading).toHaveText("Your request is waiting for approval");
    await expect(page.locator("#primary-key")).toHaveCount(0);
    await sandbox.openMail(email, /We have your request for Enterprise/);
    await sandbox.openMail("owner@example.com", new RegExp(`needs approval[^]*${email}`));
    const waiting = (await sandbox.subscriptions(email)).filter((held) => held.properties.state === "submitted");
    expect(waiting).toHaveLength(1);
    return waiting[0]?.name ?? "";
  };

  const first = await request();
  await sandbox.manage("PATCH", `subscriptions/${first}`, { state: "rejected", stateComment: "Tell us more." });
  await sandbox.openMail(email, /was rejected[^]*Tell us more\./);
  expectStatus(403);
  await member.openPortal(`/delegation-renew?subscriptionId=${first}`);
  await expect(member.heading).toHaveText("This subscription cannot be changed that way");

  await sandbox.manage("PATCH", `subscriptions/${await request()}`, { state: "active" });
  const approval = await sandbox.openMail(email, /is approved/);
  await member.open(/Get your keys:\n(\S+)/.exec(approval.text)?.[1] ?? "");
  await expect(member.fact("State")).toHaveText("Active");
  await page.getByRole("group", { name: "Primary key" }).getByText("Show").click();
  expect(await sandbox.echo(await member.shownKey())).toBe(200);
});

test("an expired subscription can be renewed, and a suspended one cannot", async ({
  member,
  sandbox,
  expectStatus,
}) => {
  const key = await member.subscribe();
  await sandbox.changeSubscription(member.person.email, { state: "expired" });
  await member.openPortal("/profile");
  await member.main.getByRole("link", { name: /^Renew/ }).click();
  await member.press("Renew subscription");
  await expect(member.fact("State")).toHaveText("Active");
  expect(await sandbox.echo(key)).toBe(200);

  await sandbox.changeSubscription(member.person.email, { state: "suspended" });
  await member.openPortal("/profile");
  expectStatus(403);
  await member.main.getByRole("link", { name: /^Renew/ }).click();
  await expect(member.heading).toHaveText("This subscription cannot be changed that way");
  expect(await sandbox.echo(key)).toBe(401);
});

test("from the account, a person subscribes, shows a key and regenerates it", async ({ member, page, sandbox }) => {
  await member.openSite("/account");
  await expect(member.main).toContainText("You have no subscriptions yet.");
  await member.press("Subscribe Unlimited");
  await member.fill({ "Subscription name": "Loom" });
  await member.press("Subscribe");
  const first = await member.shownKey();
  await member.press("Your subscriptions");
  await member.press("Keys and details Loom");

  const primary = page.getByRole("group", { name: "Primary key" });
  await expect(primary.getByText(first)).toBeHidden();
  await primary.getByText("Show").click();
  await expect(primary.getByText(first)).toBeVisible();
  const secondary = (await page.locator("#secondary-key").textContent()) ?? "";

  await member.press("Regenerate Primary key");
  expect(await sandbox.echo(first)).toBe(200);
  await member.press("Regenerate");
  await expect(member.notice).toHaveText("The key is regenerated.");
  await primary.getByText("Show").click();
  const keys = [first, await member.shownKey(), secondary];
  expect(await Promise.all(keys.map((key) => sandbox.echo(key)))).toEqual([401, 200, 200]);
});
