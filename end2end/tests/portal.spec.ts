// Every delegated operation, reached by clicking through the portal.

import { expect, test } from "../fixtures/journey.js";

test("a newcomer signs up, subscribes, calls the API, cancels, renews and closes the account", async ({
  visitor,
  page,
  sandbox,
}) => {
  await visitor.openPortal();
  await visitor.pressInHeader("Sign up");
  await visitor.signUp();
  await visitor.expectInPortal();

  await visitor.startOrder("Starter");
  await expect(visitor.main.locator("strong", { hasText: "first project" })).toBeVisible();
  await expect(page.getByRole("region", { name: "Terms of use" })).toContainText("do not resell access");
  await expect(visitor.field("Subscription name")).toHaveValue(/Starter/);
  await visitor.fill({ "Subscription name": "Engine" });
  await visitor.field("I accept the terms of use").check();
  await visitor.press("Subscribe");
  await expect(visitor.heading).toHaveText("You are subscribed to Starter");
  const key = await visitor.shownKey();
  await visitor.press("Back to the portal");
  await visitor.expectInPortal("/profile");
  await expect(page.getByTestId("primary-key")).toHaveText(key);

  await visitor.openPortal("/api-details");
  await visitor.fill({ "Subscription key": key });
  await visitor.press("Send request");
  await expect(page.getByTestId("echo-status")).toHaveText("200 OK");

  await visitor.pressInHeader("Profile");
  await visitor.press("Cancel Engine");
  await expect(visitor.heading).toHaveText("Cancel this subscription?");
  expect(await sandbox.echo(key)).toBe(200);
  await visitor.press("Cancel subscription");
  await visitor.expectInPortal("/profile");
  await expect(page.getByTestId("subscription-state")).toHaveText("cancelled");
  expect(await sandbox.echo(key)).toBe(401);

  await visitor.press("Renew Engine");
  await visitor.press("Renew subscription");
  await expect(visitor.alert).toHaveText("Accept the terms to go on.");
  await visitor.field("I accept the terms of use").check();
  await visitor.press("Renew subscription");
  await expect(visitor.notice).toHaveText("Your renewal is saved.");
  expect(await sandbox.echo(key)).toBe(200);

  await visitor.openPortal("/profile");
  await visitor.press("Close account");
  await expect(visitor.main).toContainText("Engine");
  await visitor.fill({ Password: "not the password at all" });
  await visitor.press("Close account");
  await expect(visitor.alert).toHaveText("That is not your current password.");
  await visitor.fill({ Password: visitor.person.password });
  await visitor.press("Close account");
  await expect(visitor.heading).toHaveText("Your account is closed");
  await expect.poll(() => sandbox.echo(key)).toBe(401);
  await expect.poll(() => sandbox.users(visitor.person.email)).toEqual([]);

  await visitor.press("Back to the portal");
  await visitor.pressInHeader("Sign up");
  await visitor.signUp();
  await visitor.expectInPortal();
  expect(await sandbox.subscriptions(visitor.person.email)).toEqual([]);
});

test("a deep link keeps its query and fragment through sign-in, sign-up and the code", async ({ visitor }) => {
  const deepLink = "/guides/start?topic=a%20b%26c&lang=de#api=echo&operation=get";
  await visitor.openPortal(`/signin?returnUrl=${encodeURIComponent(deepLink)}`);
  await visitor.press("Sign up");
  await visitor.press("Sign in");
  await visitor.press("Sign up");
  await visitor.signUp();
  await visitor.expectInPortal(deepLink);
});

test("somebody signed in goes straight back, and only ever to the portal", async ({ member, demo }) => {
  const arrivals = {
    [`${demo.portal}/apis?page=2`]: "/apis?page=2",
    "/products/": "/products",
    "https://elsewhere.example/apis": "/",
    "//elsewhere.example": "/",
  };
  for (const [returnUrl, arrival] of Object.entries(arrivals)) {
    await member.openPortal(`/signin?returnUrl=${encodeURIComponent(returnUrl)}`);
    await member.expectInPortal(arrival);
  }
});

test("a changed name shows in the portal", async ({ member, page }) => {
  await member.openPortal("/profile");
  await member.press("Change name");
  await expect(member.field("Last name")).toHaveValue("Lovelace");
  await member.fill({ "First name": "Zoë", "Last name": "O'Neil <b>" });
  await member.press("Save");
  await member.expectInPortal("/profile");
  await expect(page.getByTestId("profile-name")).toHaveText("Zoë O'Neil <b>");
  await member.openSite("/account");
  await expect(page.getByRole("region", { name: "Profile" })).toContainText("Zoë O'Neil <b>");
});

test("a new password needs the current one, and ends the other sessions", async ({
  member,
  anotherBrowser,
  sandbox,
}) => {
  const phone = await anotherBrowser(member.person);
  await phone.openPortal("/signin");
  await phone.signIn();
  await phone.expectInPortal();

  const chosen = "walnut ferry lantern moss";
  await member.openPortal("/profile");
  await member.press("Change password");
  await member.fill({ "Current password": "a guess at the password", "New password": chosen });
  await member.press("Change password");
  await expect(member.alert).toHaveText("That is not your current password.");
  await member.fill({ "Current password": member.person.password, "New password": chosen });
  await member.press("Change password");
  await member.expectInPortal("/profile");
  await sandbox.openMail(member.person.email, /password was changed/);

  await phone.expectSignedOut();
  await phone.signIn();
  await expect(phone.alert).toHaveText("The e-mail address or the password is not right.");
  await phone.signIn(chosen);
  await expect(phone.heading).toHaveText("Your account");
});

test("signing out ends the session on the server, and is safe to repeat", async ({ member, page, context, demo }) => {
  const cookies = await context.cookies();
  const link = await member.signedLink("/signout");
  await context.addCookies(cookies);
  await member.openPortal();
  await member.pressInHeader("Sign out");
  await expect(page).toHaveURL(`${demo.portal}/`);
  await expect(page.getByTestId("portal-user")).toBeHidden();

  await member.open(link);
  await expect(page).toHaveURL(`${demo.portal}/`);
  await context.addCookies(cookies);
  await member.expectSignedOut();
});

test("somebody signed in only at the portal signs in here and carries on", async ({ member, context, sandbox }) => {
  await context.clearCookies({ domain: "127.0.0.1" });
  await member.startOrder("Unlimited");
  await member.signIn();
  await expect(member.heading).toHaveText("Subscribe to Unlimited");
  await member.press("Subscribe");
  expect(await sandbox.echo(await member.shownKey())).toBe(200);

  await context.clearCookies({ domain: "127.0.0.1" });
  await member.openPortal("/delegation-changeProfile");
  await member.signIn();
  await expect(member.heading).toHaveText("Edit profile");
  await member.press("Cancel");
  await member.expectInPortal("/profile");
});

test("a person blocked in Azure stays out, and is told why", async ({ member, sandbox, expectStatus }) => {
  await sandbox.setUserState(member.person.email, "blocked");
  expectStatus(403);
  await member.openPortal("/signin");
  await expect(member.heading).toHaveText("Your account is blocked");
  await member.openPortal("/signin");
  await member.signIn();
  await expect(member.heading).toHaveText("Your account is blocked");
  expect(await sandbox.users(member.person.email)).toMatchObject([{ properties: { state: "blocked" } }]);

  await sandbox.setUserState(member.person.email, "active");
  await member.openPortal("/signin");
  await member.signIn();
  await member.expectInPortal();
});
