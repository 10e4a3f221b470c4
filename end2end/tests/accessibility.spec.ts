// A tour of every page that developers see, mistakes included.

import { Authenticator } from "../fixtures/authenticator.js";
import { IdentityProvider } from "../fixtures/identity-provider.js";
import { expect, test as base } from "../fixtures/journey.js";
import { Tour } from "../fixtures/tour.js";
import { newPerson } from "../fixtures/visitor.js";

const test = base.extend<{ tour: Tour }, { provider: IdentityProvider }>({
  provider: [
    async ({}, use) => {
      const provider = await IdentityProvider.start("Fabrikam", { verifiesAddresses: false });
      await use(provider);
      provider.close();
    },
    { scope: "worker" },
  ],
  settings: ({ provider }, use) => use({ toml: provider.toml }),
  tour: async ({ visitor, locale, provider, demo }, use) => {
    provider.serve(demo.site);
    visitor.person = { ...newPerson("research-and-development.example.com"), lastName: "Featherstonehaugh-Lovelace" };
    await use(new Tour(visitor, locale ?? ""));
  },
});

const ERROR = "[role=alert]";

for (const locale of ["en", "de"]) {
  test.describe(`in ${locale}`, { tag: "@script" }, () => {
    test.use({ locale });
    test.slow();

    test("the ways in", async ({ tour, visitor, sandbox, provider, context, expectStatus }) => {
      const { email, password } = visitor.person;
      await tour.visit("/sign-up", "[name=first_name]");
      await tour.send();
      await tour.look("sign-up, refused", ERROR);
      await tour.send({ first_name: "Ada", last_name: "Lovelace", email, password });
      await tour.look("code", "[name=code]");
      await tour.send({ code: "1" });
      await tour.look("code, refused", ERROR);
      await tour.send({ code: await sandbox.mailedCode(email) });
      await tour.look("account, empty", ".empty");

      await context.clearCookies();
      await tour.visit("/sign-in", "[name=password]");
      await tour.send({ email, password: "wrong" });
      await tour.look("sign-in, refused", ERROR);
      await tour.click(".providers a");
      await provider.allow(visitor, provider.enter(visitor.person));
      await tour.look("finish sign-up", "[name=first_name]");
      await tour.send();
      await tour.send({ code: await sandbox.mailedCode(email) });
      await tour.look("join", "a[href*='again=1']");
      await tour.visit("/forgot-password", "[name=email]");
      await tour.send({ email });
      await tour.send({ code: await sandbox.mailedCode(email) });
      await tour.look("new password", "[name=password]");

      await sandbox.manage("DELETE", `users/${await sandbox.userId(email)}`);
      await expect.poll(() => sandbox.users(email)).toEqual([]);
      await tour.send({ password });
      await tour.look("removed", "form[action*=removed]");
      await tour.send();
      await tour.look("closed", ".emblem.done");
      expectStatus(400);
      await tour.visit("/apimdelegation?operation=SignIn", ERROR);
      await visitor.signInAtPortalAlone("early-adopter");
      await visitor.startOrder("Unlimited");
      await tour.look("guest", "form[action*=guest]");
    });

    test("the account", async ({ tour, member, page, sandbox, expectStatus }) => {
      await tour.visit("/account/profile", "[name=first_name]");
      await tour.visit("/account/email", "[name=email]");
      await tour.visit("/account/password", "[name=password]");
      await tour.send({ current_password: "wrong", password: "walnut ferry lantern moss" });
      await tour.look("password, refused", ERROR);
      await tour.visit("/account/second-factor", ".qr");
      const app = new Authenticator((await page.locator("a[href^=otpauth]").getAttribute("href")) ?? "");
      await tour.send({ code: app.nextCode() });
      await tour.look("recovery codes", "#recovery-codes");
      await tour.visit("/account/security", "a[href$=disable]");
      await tour.visit("/account/second-factor/disable", ".danger");

      await member.openPortal("/delegation-subscribe?productId=trial");
      await tour.look("subscribed", "#primary-key");
      await tour.visit("/account", "[data-testid=subscription]");
      await tour.click("[data-testid=subscription] a");
      await tour.click("summary");
      await tour.look("subscription", "#primary-key");
      const id = new URL(page.url()).searchParams.get("id") ?? "";
      await tour.click("a[href*=regenerate]");
      await tour.look("regenerate", ".danger");
      await tour.visit("/account/close", ".losses strong");
      await member.openSite(`/account/subscription/cancel?id=${id}`);
      await tour.look("cancel", ".danger");
      await tour.send();
      await tour.look("account, with a notice", "[role=status]");
      await member.openSite(`/account/subscription/renew?id=${id}`);
      await tour.look("renew", "form[action*=renew]");

      await sandbox.setSwitches({ faults: [{ kind: "forbidden" }] });
      expectStatus(503);
      await member.openSite("/account");
      await tour.look("account, without Azure", ERROR);
      await member.openSite("/sign-in?again=1");
      await tour.send({ password: member.person.password });
      await tour.look("second factor", "[name=code]");
    });

    test("the wizard", async ({ tour, member }) => {
      await tour.visit("/subscribe?product=pro", ".plans");
      await tour.click("[value=monthly]");
      await tour.send();
      await tour.click("[value=other]");
      await tour.send();
      await tour.look("questions, refused", ERROR);
      await tour.send({ details: "A loom that weaves algebraic patterns." });
      await tour.send({ vat_id: "DE1" });
      await tour.look("billing, refused", ERROR);
      await member.main.locator("select").selectOption("DE");
      await tour.send({ company: "Analytical Engines", address: "Unter den Linden 1\n10117 Berlin", vat_id: "" });
      await tour.send();
      await tour.look("review, refused", "#accept_terms-error");

      await tour.visit("/subscribe?product=insights", "[name=project]");
      await tour.click("[value=live]");
      await tour.send({ project: "Loom" });
      await tour.look("further questions", "[name=calls]");
      await member.openSite("/subscribe?product=marketplace");
      await tour.send({ seller_id: "S-12345" });
      await tour.look("external step", "form[action*='step=2']");
      await member.openSite("/subscribe?product=enterprise");
      await tour.send({ organisation: "Analytical Engines", purpose: "Tables" });
      await tour.look("review, for approval", ".note");
      await tour.send();
      await tour.look("waiting for approval", ".emblem.clock");
    });
  });
}
