// Paying by card on the sandbox's Checkout page, and access that follows the money.

import { Billing } from "../fixtures/billing.js";
import { expect, row, test } from "../fixtures/owner.js";
import type { Visitor } from "../fixtures/visitor.js";

async function orderTeamPlan(member: Visitor): Promise<Billing> {
  await member.openPortal("/delegation-subscribe?productId=premium");
  await member.main.getByRole("radio", { name: /^Team/ }).check();
  await member.press("Continue");
  await member.press("Subscribe and pay");
  return Billing.atCheckout(member);
}

async function pay(member: Visitor): Promise<string> {
  await member.press("Pay");
  await expect(member.heading).toHaveText("You are subscribed to Premium");
  return member.shownKey();
}

async function activeSubscriptions(member: Visitor): Promise<number> {
  const held = await member.demo.sandbox.subscriptions(member.person.email);
  return held.filter(({ properties }) => properties.state === "active").length;
}

test("a card is declined, the next one is accepted, and the key works", async ({ member, owner, page, sandbox }) => {
  await orderTeamPlan(member);
  await expect(member.main).toContainText("29.00 USD per month");
  await member.press("Decline card");
  await expect(member.alert).toContainText("declined");
  expect(await activeSubscriptions(member)).toBe(0);

  expect(await sandbox.echo(await pay(member))).toBe(200);
  expect(await sandbox.subscriptions(member.person.email)).toHaveLength(1);
  await member.press("Your subscriptions");
  await expect(page.getByTestId("subscription")).toContainText(/Team.*29\.00.*Next charge on.*Active/s);

  await owner.openSite("/console/orders");
  await expect(row(owner, member.person.email)).toContainText("By card: paid");
});

test("a person abandons Checkout, and pays after it has expired", async ({ member, page, sandbox }) => {
  const billing = await orderTeamPlan(member);
  await member.press("Back");
  await expect(member.heading).toHaveText("Premium is waiting for your payment");
  await expect(page.locator("#primary-key")).toHaveCount(0);
  expect(await activeSubscriptions(member)).toBe(0);

  await billing.expireCheckout();
  await member.openSite("/account");
  await expect(page.getByTestId("subscription")).toContainText("Waiting for payment");
  await member.press("Pay now");
  await member.press("Pay now");
  expect(await sandbox.echo(await pay(member))).toBe(200);
  expect(await sandbox.subscriptions(member.person.email)).toHaveLength(1);
});

test("a failed renewal is mailed, then suspends, and paying restores the same key", async ({ member, sandbox }) => {
  const { email } = member.person;
  const billing = await orderTeamPlan(member);
  const key = await pay(member);

  await billing.subscription("advance-declined");
  const warning = await sandbox.openMail(email, /Your payment for Premium failed[^]*Your keys work until/);
  const link = /Open the subscription:\n(\S+)/.exec(warning.text)?.[1] ?? "";
  await member.open(link);
  await expect(member.fact("Payment")).toContainText("The last charge failed. Update your card by");
  expect(await sandbox.echo(key)).toBe(200);

  await billing.subscription("give-up");
  await sandbox.openMail(email, /is suspended[^]*is still open/);
  expect(await sandbox.echo(key)).toBe(401);
  await member.open(link);
  await expect(member.fact("State")).toHaveText("Suspended");

  await member.press("Cards and invoices Premium");
  await member.press("Update card and pay");
  await member.press("Back");
  await expect(member.fact("Payment")).toContainText("Next charge on");
  await sandbox.openMail(email, /is active again/);
  expect(await sandbox.echo(key)).toBe(200);
});

test("a cancelled plan runs to its period's end, and can be kept until then", async ({ member, sandbox }) => {
  const cancel = async (): Promise<void> => {
    await member.press("Cancel subscription");
    await expect(member.main).toContainText(/It runs until .*, and your card will not be charged again/);
    await member.press("Cancel subscription");
    await expect(member.fact("Payment")).toContainText("Cancelled; ends on");
  };
  const billing = await orderTeamPlan(member);
  const key = await pay(member);
  await member.press("Your subscriptions");
  await member.press("Keys and details Premium");

  await cancel();
  expect(await sandbox.echo(key)).toBe(200);
  await member.press("Undo the cancellation");
  await expect(member.notice).toHaveText("Your subscription goes on.");
  await expect(member.fact("Payment")).toContainText("Next charge on");

  await cancel();
  await billing.subscription("advance");
  await expect.poll(() => sandbox.echo(key)).toBe(401);
  await member.page.reload();
  await expect(member.fact("State")).toHaveText("Cancelled");
});
