// Keeping an account: reset, a new address, the second factor, sessions and one's own data.

import { json } from "node:stream/consumers";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { expect, test } from "../fixtures/journey.js";
import { newPerson } from "../fixtures/visitor.js";

test("a reset ends the other sessions, and does not skip the second factor", async ({
  member,
  anotherBrowser,
  sandbox,
}) => {
  await member.openSite("/account/security");
  const { app } = await member.enrol();

  const phone = await anotherBrowser(member.person);
  await phone.openPortal("/signin?returnUrl=%2Fapis");
  await phone.press("Forgot your password?");
  await phone.fill({ "E-mail address": member.person.email });
  await phone.press("Send me a code");
  await phone.enterMailedCode();
  await expect(phone.heading).toHaveText("Enter your code");
  await phone.enterCode(app.nextCode());
  await phone.fill({ "New password": "walnut ferry lantern moss" });
  await phone.press("Save password");
  await phone.expectInPortal("/apis");
  await sandbox.openMail(member.person.email, /password was reset/);

  await member.expectSignedOut();
  await member.signIn();
  await expect(member.alert).toHaveText("The e-mail address or the password is not right.");
  await member.signIn("walnut ferry lantern moss");
  await expect(member.heading).toHaveText("Enter your code");
});

test("a reset for an unknown address looks the same, and only the mail differs", async ({ visitor, sandbox }) => {
  await visitor.openSite("/forgot-password");
  await visitor.fill({ "E-mail address": visitor.person.email });
  await visitor.press("Send me a code");
  await expect(visitor.main).toContainText(`We have sent a mail to ${visitor.person.email}.`);
  await sandbox.openMail(visitor.person.email, /No Contoso account for this address/);
});

test("a new address is proven, told to the old one and mirrored, and a clash is explained", async ({
  member,
  sandbox,
}) => {
  const [former, taken, wanted] = [member.person.email, newPerson().email, newPerson().email];
  await sandbox.manage("PUT", `users/${taken.slice(4, 12)}`, { email: taken, firstName: "Some", lastName: "Body" });
  const change = async (address: string): Promise<void> => {
    await member.openSite("/account/security");
    await member.press("Change address");
    await member.fill({ "New e-mail address": address });
    await member.press("Send me a code");
    await member.enterMailedCode(address);
  };
  await change(taken);
  await expect(member.alert).toContainText("Another account already uses this e-mail address.");
  await change(wanted);
  await expect(member.notice).toHaveText("Your e-mail address is confirmed.");
  await sandbox.openMail(former, new RegExp(`Your account now uses ${wanted}`));
  expect(await sandbox.users(former)).toEqual([]);

  await member.pressInHeader("Sign out");
  member.person.email = wanted;
  await member.openPortal("/signin");
  await member.signIn();
  await member.expectInPortal();
});

test("no code from the app and no recovery code works twice", async ({ member, page, sandbox }) => {
  const { email } = member.person;
  const signInAgain = async (): Promise<void> => {
    await member.pressInHeader("Sign out");
    await member.signIn();
  };
  await member.openSite("/account/security");
  const { app, recoveryCodes } = await member.enrol();
  const [first = "", second = ""] = recoveryCodes;
  await sandbox.openMail(email, /Two-step sign-in is on/);

  await signInAgain();
  expect((await page.request.get(`${member.demo.site}/account`)).url()).toContain("/sign-in");
  await member.enterCode(app.lastCode());
  await expect(member.alert).toHaveText("That code is not right, or it was used already.");
  await member.press("Use a recovery code");
  await member.fill({ "Recovery code": first });
  await member.press("Continue");
  await sandbox.openMail(email, /A recovery code was used/);

  await signInAgain();
  await member.enterCode(first);
  await expect(member.alert).toHaveText("That code is not right, or it was used already.");
  await member.enterCode(app.nextCode());
  await member.press("Security");
  await expect(member.main).toContainText(`${recoveryCodes.length - 1} codes are left.`);
  await member.press("Replace them");
  await expect(page.locator("#recovery-codes")).not.toContainText(second);
  await member.press("I have saved them");

  await member.press("Turn off");
  await member.press("Turn off");
  await sandbox.openMail(email, /Two-step sign-in is off/);
  await signInAgain();
  await expect(member.heading).toHaveText("Your account");
});

test("the list of sessions names another device, and ends it", async ({ member, anotherBrowser }) => {
  const userAgent = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";
  const laptop = await anotherBrowser(member.person, { userAgent });
  await laptop.openSite("/account");
  await laptop.signIn();
  await member.openSite("/account/security");
  await member.press("End session Firefox on Windows");
  await expect(member.notice).toHaveText("That session is ended.");
  await laptop.expectSignedOut();

  await laptop.signIn();
  await laptop.press("Security");
  await laptop.press("End all other sessions");
  await expect(laptop.main.getByText("This browser")).toBeVisible();
  await member.expectSignedOut();
});

test("the download has the person's data, and none of their secrets", async ({ member, page }) => {
  await member.startOrder("Starter");
  await member.field("I accept the terms of use").check();
  await member.press("Subscribe");
  const key = await member.shownKey();
  await member.openSite("/account/security");
  const [download] = await Promise.all([page.waitForEvent("download"), member.control("Download").click()]);
  expect(download.suggestedFilename()).toBe("account.json");
  const data = await json(await download.createReadStream());
  expect(data).toMatchObject({
    account: { email: member.person.email, last_name: "Lovelace" },
    sessions: [{ address: "127.0.0.1" }],
    orders: [{ product_id: "starter", terms: expect.stringContaining("do not resell") }],
  });
  expect(JSON.stringify(data)).not.toMatch(new RegExp(`argon2|${key}`));
});

test("somebody deleted in Azure is told so, and is not brought back unasked", async ({ member, context, sandbox }) => {
  const { email } = member.person;
  await sandbox.manage("DELETE", `users/${await sandbox.userId(email)}?deleteSubscriptions=true`);
  await expect.poll(() => sandbox.users(email)).toEqual([]);
  await context.clearCookies();
  await member.openPortal("/signin");
  await member.signIn();
  await expect(member.heading).toHaveText("Your developer account was deleted");
  expect(await sandbox.users(email)).toEqual([]);
  await member.press("Erase my data");
  await expect(member.heading).toHaveText("Your account is closed");
});

test("a camera reads the link's secret from the QR code, in the dark theme too", { tag: "@no-script" }, async ({
  member,
  page,
}) => {
  await member.openSite("/account/second-factor");
  const link = await member.control("open the app on this device.").getAttribute("href");
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const { data, width, height } = PNG.sync.read(await member.main.getByRole("img").screenshot());
    const read = jsQR.default(new Uint8ClampedArray(data), width, height, { inversionAttempts: "dontInvert" });
    expect(read?.data).toBe(link);
  }
});
