// An owner's everyday work: deciding about people and their orders, and mail that does not go out.

import { readFileSync } from "node:fs";
import { expect, goTo, reloadUntilShown, row, test } from "../fixtures/owner.js";
import type { Visitor } from "../fixtures/visitor.js";

async function subscribeToTrial(member: Visitor): Promise<string> {
  await member.openPortal("/delegation-subscribe?productId=trial");
  return member.shownKey();
}

test("an owner finds a person, blocks and unblocks them, and deletes them", async ({ owner, member, sandbox }) => {
  const { email } = member.person;
  const confirm = async (measure: string): Promise<void> => {
    await owner.press(measure);
    await expect(owner.heading).toHaveText(`${measure}: Ada Lovelace`);
    await owner.press(measure);
  };
  const key = await subscribeToTrial(member);
  await owner.openSite("/console/people");
  await owner.fill({ "Name, address or domain": email });
  await owner.press("Search");
  await owner.press("Ada Lovelace");
  await expect(row(owner, "Trial").first()).toContainText("Active");

  await confirm("Block");
  await expect(owner.fact("State")).toHaveText("Blocked");
  expect(await sandbox.echo(key)).toBe(401);
  await member.expectSignedOut();
  await confirm("Unblock");
  expect(await sandbox.echo(key)).toBe(200);
  await expect(row(owner, "Account blocked")).toContainText(owner.person.email);

  await confirm("Delete");
  await expect(owner.notice).toHaveText("The account is deleted.");
  await expect.poll(() => sandbox.users(email)).toEqual([]);
  await goTo(owner, "Audit trail");
  await expect(row(owner, "Account deleted").first()).toContainText("A closed account");
  await expect(owner.main).not.toContainText(email);
});

test("an owner suspends an order while mail is down, sends the mail again, and exports the order", async ({
  owner,
  member,
  sandbox,
}) => {
  const { email } = member.person;
  const key = await subscribeToTrial(member);
  await owner.openSite("/console/orders");
  await owner.press("Trial", row(owner, email));
  await owner.press("Suspend");
  await owner.fill({ Reason: "The invoice is overdue." });
  await sandbox.setSwitches({ smtp_down: true });
  await owner.press("Suspend");
  await expect(owner.fact("State")).toHaveText("Suspended");
  expect(await sandbox.echo(key)).toBe(401);

  await goTo(owner, "Stuck work");
  const job = owner.page.getByTestId("stuck-job").filter({ hasText: "Sending a mail" });
  await reloadUntilShown(owner, job);
  await expect(job.first()).toContainText("The mail server cannot be reached");
  await sandbox.setSwitches({});
  await owner.press("Try all again");
  await expect(owner.notice).toContainText("It is being tried again.");
  await sandbox.openMail(email, /is suspended[^]*The invoice is overdue\./);

  await goTo(owner, "Orders");
  await owner.field("State").selectOption("Suspended");
  await owner.fill({ "E-mail address": email });
  await owner.press("Filter");
  const [file] = await Promise.all([owner.page.waitForEvent("download"), owner.control("Export as CSV").click()]);
  const lines = readFileSync(await file.path(), "utf8").trimEnd().split("\r\n");
  expect(lines).toEqual([expect.stringMatching(/^\uFEFF"subscription_id",/), expect.stringContaining(email)]);

  await owner.press("Trial");
  await owner.press("Resume");
  await owner.press("Resume");
  await expect(owner.fact("State")).toHaveText("Active");
  expect(await sandbox.echo(key)).toBe(200);
});

test("a request is rejected with a reason, which is mailed", async ({ owner, sandbox }) => {
  const email = "developer18@example.org";
  await owner.openSite("/console/approvals");
  await owner.press(`Reject ${email}`);
  await owner.fill({ Reason: "Tell us more about your customers." });
  await owner.press("Reject");
  await expect(owner.heading).toHaveText("Approvals");
  await expect(owner.main).not.toContainText(email);
  await sandbox.openMail(email, /was rejected[^]*Tell us more about your customers\./);
  expect(await sandbox.subscriptions(email)).toMatchObject([{ properties: { state: "rejected" } }]);
});
