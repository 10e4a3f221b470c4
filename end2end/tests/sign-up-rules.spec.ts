// The owner's rules for who may sign up, what they are asked, and whether they may leave.

import { expect, test } from "../fixtures/journey.js";
import { newPerson } from "../fixtures/visitor.js";

const RULES = `
[sign_up]
allowed_domains = ["example.com", "partner.example"]
refused_domains = ["interns.example.com"]
terms = "Be kind to the gateway."
fields = [{ id = "team", kind = "text", label = "Team", required = true }]
groups = [{ domain = "partner.example", groups = ["partners"] }]

[closing]
allowed = false
explanation = "Your contract names this account."
`;

test.describe("with rules", () => {
  test.use({ settings: { toml: RULES } });

  test("a partner passes the domain, the field and the terms, and joins their group", async ({
    visitor,
    page,
    expectStatus,
  }) => {
    const refused = /does not accept addresses at this domain/;
    await visitor.openPortal("/signup");
    await expect(page.getByRole("region", { name: "Terms of use" })).toHaveText("Be kind to the gateway.");
    visitor.person = newPerson("notexample.com");
    await visitor.fillSignUp();
    await visitor.press("Create account");
    await expect(visitor.alert).toHaveText([refused, "Fill this in.", "Accept the terms to go on."]);

    visitor.person = newPerson("interns.example.com");
    await visitor.fillSignUp();
    await visitor.fill({ Team: "Looms" });
    await visitor.field("I accept the terms of use").check();
    await visitor.press("Create account");
    await expect(visitor.alert).toHaveText(refused);

    visitor.person = newPerson("partner.example");
    await visitor.signUp();
    await visitor.expectInPortal();
    await expect(async () => {
      await visitor.openSite("/account");
      expect(await visitor.control("Subscribe Partners").count()).toBe(1);
    }).toPass({ timeout: 20_000 });

    await visitor.press("Edit profile");
    await expect(visitor.field("Team")).toHaveValue("Looms");
    await visitor.fill({ Team: "Engines" });
    await visitor.press("Save");
    await visitor.press("Edit profile");
    await expect(visitor.field("Team")).toHaveValue("Engines");

    expectStatus(403);
    await visitor.openPortal("/delegation-closeAccount");
    await expect(visitor.alert).toContainText(/Accounts cannot be closed here[^]*Your contract names this account\./);
  });
});

test.describe("with sign-up closed", () => {
  test.use({ settings: { toml: "sign_up.open = false" } });

  test("a newcomer is turned away, and a user from before gets in", async ({ visitor, expectStatus }) => {
    expectStatus(403);
    await visitor.openPortal("/signup");
    await expect(visitor.heading).toHaveText("Sign-up is closed");
    await visitor.press("Sign in");
    await expect(visitor.control("Sign up")).toHaveCount(0);

    visitor.person.email = "early.adopter@example.com";
    await visitor.press("Forgot your password?");
    await visitor.fill({ "E-mail address": visitor.person.email });
    await visitor.press("Send me a code");
    await visitor.enterMailedCode();
    await visitor.fill({ "New password": visitor.person.password });
    await visitor.press("Save password");
    await visitor.expectInPortal();
  });
});
