// People who were there before delegation keep their keys, whichever way they come in.

import { pbkdf2Sync, randomUUID } from "node:crypto";
import { expect, test } from "../fixtures/journey.js";
import type { Visitor } from "../fixtures/visitor.js";

/** Makes the visitor a user of API Management alone, with a subscription. Returns the user's id. */
async function knownToAzure(
  { person, demo: { sandbox } }: Visitor,
  { email = person.email, prefix = "old_" } = {},
): Promise<string> {
  const id = prefix + randomUUID().slice(0, 8);
  await sandbox.manage("PUT", `users/${id}`, { email, firstName: "Grace", lastName: "Hopper" });
  const subscription = {
    ownerId: `/users/${id}`,
    scope: "/products/starter",
    displayName: "Compiler",
    state: "active",
  };
  await sandbox.manage("PUT", `subscriptions/${id}`, subscription);
  return id;
}

async function expectOldSubscription({ page, demo }: Visitor): Promise<void> {
  await expect(page).toHaveURL(`${demo.portal}/profile`);
  await expect(page.getByTestId("subscription")).toContainText("Compiler");
  expect(await demo.sandbox.echo(await page.getByTestId("primary-key").innerText())).toBe(200);
}

test("signing up with the portal's address, in another case, finds the old user", async ({ visitor, sandbox }) => {
  visitor.person.email = `o'brien+${visitor.person.email}`;
  const id = await knownToAzure(visitor, { email: visitor.person.email.toUpperCase() });
  await visitor.openPortal("/signup?returnUrl=%2Fprofile");
  await visitor.signUp();
  await expectOldSubscription(visitor);
  expect(await sandbox.users(visitor.person.email)).toMatchObject([{ name: id }]);
});

test("a forgotten password gives an old user a first one", async ({ visitor, page }) => {
  await knownToAzure(visitor);
  await visitor.openPortal("/profile");
  await visitor.press("Forgot your password?");
  await visitor.fill({ "E-mail address": visitor.person.email });
  await visitor.press("Send me a code");
  await visitor.enterMailedCode();
  await visitor.fill({ "New password": visitor.person.password });
  await visitor.press("Save password");
  await expectOldSubscription(visitor);
  await expect(page.getByTestId("profile-name")).toHaveText("Grace Hopper");
});

test("somebody whose id the portal cannot read is told so, and keeps their keys", async ({
  visitor,
  page,
  expectStatus,
}) => {
  await knownToAzure(visitor, { prefix: "grace.hopper@" });
  await visitor.openPortal("/signup");
  expectStatus(403);
  await visitor.signUp();
  await expect(visitor.heading).toHaveText("The portal cannot sign you in");
  await visitor.press("Go to your account");
  await expect(page.getByTestId("subscription")).toContainText(/Compiler.*Active/);
});

test("the administrator's address never opens the portal", async ({ visitor, page, expectStatus }) => {
  visitor.person.email = "admin@example.com";
  await visitor.openPortal("/signup");
  expectStatus(403);
  await visitor.signUp();
  await expect(visitor.heading).toHaveText("Administrators enter the portal through Azure");
  await visitor.press("Back to the portal");
  await expect(page.getByTestId("portal-user")).toBeHidden();
});

test("a guest, signed in at the portal alone, subscribes and cancels by mailed code", async ({
  visitor,
  page,
  context,
  sandbox,
}) => {
  await visitor.signInAtPortalAlone(await knownToAzure(visitor));
  const prove = async (): Promise<void> => {
    await expect(visitor.heading).toHaveText("Confirm that it is you");
    expect(await page.content()).not.toContain(visitor.person.email);
    await visitor.press("Send me a code");
    expect(await page.content()).not.toContain(visitor.person.email);
    await visitor.enterMailedCode();
  };

  await visitor.startOrder("Unlimited");
  await prove();
  await visitor.press("Subscribe");
  expect(await sandbox.echo(await visitor.shownKey())).toBe(200);

  await context.clearCookies({ domain: "127.0.0.1" });
  await visitor.press("Back to the portal");
  await visitor.press("Cancel Compiler");
  await prove();
  await visitor.press("Cancel subscription");
  await visitor.expectInPortal("/profile");
  await expect(page.getByTestId("subscription").filter({ hasText: "Compiler" })).toContainText("cancelled");
});

test("an imported person signs in with their old, short password", async ({ visitor, demo }) => {
  const id = await knownToAzure(visitor);
  const hash = `pbkdf2_sha256$1000$salt$${pbkdf2Sync("cobol59", "salt", 1000, 32, "sha256").toString("base64")}`;
  const rows = ["Our users", "E-Mail;First Name;LAST_NAME;Password hash;APIM user id", ""];
  const file = demo.write("users.csv", [...rows, `${visitor.person.email};Grace;Hopper;${hash};${id}`].join("\r\n"));
  expect(demo.run("users", "import", file, "--dry-run").stdout).toContain("would import 1;");
  expect(demo.run("users", "import", file).stdout).toContain("Imported 1;");
  expect(demo.run("users", "import", file).stdout).toContain("Imported 0; already here 1;");

  await visitor.openPortal("/profile");
  await visitor.signIn("cobol59");
  await expectOldSubscription(visitor);
});
